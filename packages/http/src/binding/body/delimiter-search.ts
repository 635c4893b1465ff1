const CR = 0x0d;

/** Cuts a multipart body at its delimiters, wherever its chunks end. */
export class DelimiterSearch {
  readonly #delimiter: Buffer;
  readonly #onBytes: (bytes: Buffer) => void;
  readonly #onDelimiter: () => void;
  /**
   * How many bytes of a delimiter the last chunk ended with. It starts at 2, because the first delimiter needs no line
   * break before it.
   */
  #matched = '\r\n'.length;

  /** The boundary must have no CR. A delimiter then has only one, so a failed match cannot hide the start of another. */
  constructor(boundary: string, onBytes: (bytes: Buffer) => void, onDelimiter: () => void) {
    this.#delimiter = Buffer.from(`\r\n--${boundary}`);
    this.#onBytes = onBytes;
    this.#onDelimiter = onDelimiter;
  }

  write(chunk: Buffer): void {
    const delimiter = this.#delimiter;
    let from = this.#matched > 0 ? this.#continueMatch(chunk) : 0;
    while (chunk.length - from >= delimiter.length) {
      const at = chunk.indexOf(delimiter, from);
      if (at === -1) break;
      if (at > from) this.#onBytes(chunk.subarray(from, at));
      this.#onDelimiter();
      from = at + delimiter.length;
    }
    if (from === chunk.length) return;

    this.#matched = this.#matchAtEnd(chunk, from);
    const end = chunk.length - this.#matched;
    if (end > from) this.#onBytes(end - from === chunk.length ? chunk : chunk.subarray(from, end));
  }

  /** Gives the number of bytes of the chunk that belong to the delimiter. */
  #continueMatch(chunk: Buffer): number {
    const delimiter = this.#delimiter;
    const matched = this.#matched;
    const length = Math.min(delimiter.length - matched, chunk.length);
    this.#matched = 0;
    if (!this.#matches(chunk, 0, matched, length)) {
      this.#onBytes(delimiter.subarray(0, matched));
      return 0;
    }
    if (matched + length === delimiter.length) this.#onDelimiter();
    else this.#matched = matched + length;
    return length;
  }

  #matchAtEnd(chunk: Buffer, from: number): number {
    const longest = Math.min(this.#delimiter.length - 1, chunk.length - from);
    for (let length = 1; length <= longest; length++) {
      const at = chunk.length - length;
      if (chunk[at] === CR) return this.#matches(chunk, at, 0, length) ? length : 0;
    }
    return 0;
  }

  #matches(chunk: Buffer, chunkAt: number, delimiterAt: number, length: number): boolean {
    for (let index = 0; index < length; index++) {
      if (chunk[chunkAt + index] !== this.#delimiter[delimiterAt + index]) return false;
    }
    return true;
  }
}
