/** Texts that wait their turn, with their size together. `undefined` may stand in for one. */
export class Backlog<Text extends string | undefined = string> {
  bytes = 0;
  #texts: Text[] = [];
  /** `shift` copies a long array each time, so the texts are taken from a reversed one. */
  #reversed: Text[] = [];

  get length(): number {
    return this.#texts.length + this.#reversed.length;
  }

  push(text: Text): void {
    this.#texts.push(text);
    this.bytes += Buffer.byteLength(text ?? '');
  }

  /** The oldest. There must be one. */
  take(): Text {
    if (this.#reversed.length === 0) [this.#reversed, this.#texts] = [this.#texts.reverse(), this.#reversed];
    const text = this.#reversed.pop() as Text;
    this.bytes -= Buffer.byteLength(text ?? '');
    return text;
  }
}
