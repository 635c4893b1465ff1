import { BadRequestError, UnsupportedMediaTypeError } from '../../errors/status-errors';
import { withWindowsLetters } from './charsets';

/** More than a part's headers and boundary, plus the chunks that busboy may have yet to parse. */
const MARGIN = 192 * 1024;

/**
 * busboy decodes leniently: bad UTF-8 becomes U+FFFD, and Windows-1252's own letters become controls. Either may also
 * be what the client meant, so text that has one is looked up in the bytes that came last.
 */
export class PartText {
  readonly #recent: Buffer[] = [];
  readonly #capacity: number;
  #size = 0;

  constructor(longestText: number) {
    this.#capacity = Math.min(longestText, 1024 * 1024) + MARGIN;
  }

  remember(chunk: Buffer): void {
    this.#recent.push(chunk);
    this.#size += chunk.length;
    if (this.#size < 2 * this.#capacity) return;
    let dropped = 0;
    while (this.#size - this.#recent[dropped]!.length >= this.#capacity) this.#size -= this.#recent[dropped++]!.length;
    this.#recent.splice(0, dropped);
  }

  /** The text as it was meant. busboy gives undefined for a charset that it does not know. */
  verify(text: string | undefined, subject: string): string {
    if (text === undefined)
      throw new UnsupportedMediaTypeError(`The charset of ${subject} is not supported. Send UTF-8.`);
    if (!/[\x80-\x9f\ufffd]/.test(text) || this.#wasSent(text)) return text;
    if (text.includes('\ufffd')) throw new BadRequestError(`The bytes of ${subject} are not valid UTF-8.`);
    return /[\u0100-\uffff]/.test(text) ? text : withWindowsLetters(text);
  }

  #wasSent(text: string): boolean {
    const bytes = Buffer.from(text).subarray(MARGIN - this.#capacity);
    let first = this.#recent.length;
    for (let size = 0; first > 0 && size < bytes.length + MARGIN;) size += this.#recent[--first]!.length;
    return Buffer.concat(this.#recent.slice(first)).includes(bytes);
  }
}
