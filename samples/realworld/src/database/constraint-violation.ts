/** A write that the schema refused. Letting the schema decide leaves no gap between a check and the write. */
export class ConstraintViolation extends Error {
  constructor(readonly constraint: string) {
    // The driver's error is left behind, since it quotes the row and would carry that into the log.
    super(`The write violates the constraint ${constraint}.`);
  }

  /** Reads an error of either driver. SQLSTATE class 23 is that of integrity violations. */
  static from(error: unknown): ConstraintViolation | undefined {
    if (typeof error !== 'object' || error === null || !('code' in error && 'constraint' in error)) return undefined;
    const { code, constraint } = error;
    return String(code).startsWith('23') && typeof constraint === 'string' ? new this(constraint) : undefined;
  }
}
