/** busboy refuses a longer head. */
const MAX_HEAD = 17 * 1024;

const SAYS_ASCII = /\r\ncontent-type:[^\r]*;\s*charset="?(us-)?ascii\b/i;

/**
 * Finds the heads of a multipart body's parts, ahead of busboy. That skips a part whose head it cannot read without a
 * word, and does not tell which charset a part has named.
 */
export class PartHeads {
  readonly #delimiter: Buffer;
  readonly #saysAscii: boolean[] = [];
  #taken = 0;
  /** What may be the start of a delimiter or of a head. The first delimiter needs no line break of its own. */
  #rest: Buffer = Buffer.from('\r\n');
  #isClosed = false;

  constructor(boundary: string) {
    this.#delimiter = Buffer.from(`\r\n--${boundary}`);
  }

  /** Whether every part that was sent has been taken. */
  get areAllTaken(): boolean {
    return this.#isClosed && this.#taken === this.#saysAscii.length;
  }

  /** Counts a part that busboy has given. */
  take(): { saysAscii: boolean } {
    return { saysAscii: this.#saysAscii[this.#taken++] === true };
  }

  scan(chunk: Buffer): void {
    if (this.#isClosed) return;
    const bytes = Buffer.concat([this.#rest, chunk]);
    let from = 0;
    for (let at; (at = bytes.indexOf(this.#delimiter, from)) !== -1;) {
      from = at + this.#delimiter.length;
      this.#isClosed = bytes.toString('latin1', from, from + 2) === '--';
      if (this.#isClosed) return;
      const head = bytes.subarray(from, from + MAX_HEAD);
      const end = head.indexOf('\r\n\r\n');
      if (end === -1 && head.length < MAX_HEAD) {
        this.#rest = bytes.subarray(at);
        return;
      }
      this.#saysAscii.push(SAYS_ASCII.test(head.toString('latin1', 0, Math.max(end, 0))));
    }
    this.#rest = bytes.subarray(Math.max(from, bytes.length - this.#delimiter.length));
  }
}
