/** A statement whose values are kept apart from its text. Make one with the `sql` tag. */
export class Sql {
  constructor(
    private readonly pieces: readonly string[],
    private readonly values: readonly unknown[],
  ) {}

  /** The text with `$1`, `$2` and so on, and the values for them. */
  compile(values: unknown[] = []): { text: string; values: unknown[] } {
    const text = this.pieces.reduce((before, piece, index) => {
      const value = this.values[index - 1];
      return before + (value instanceof Sql ? value.compile(values).text : `$${values.push(value ?? null)}`) + piece;
    });
    return { text, values };
  }
}

/** Whatever is interpolated becomes a parameter, never SQL, unless it was itself written with this tag. */
export function sql(pieces: TemplateStringsArray, ...values: unknown[]): Sql {
  return new Sql(pieces, values);
}
