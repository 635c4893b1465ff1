import { BadRequestError, UnsupportedMediaTypeError } from '../../errors/status-errors';
import { withWindowsLetters } from './charsets';

/** How much of the end of a text is looked up. */
const LOOKED_UP = 1024 * 1024;

/** More than a part's headers and boundary, plus the chunks that busboy may have yet to parse. */
const MARGIN = 192 * 1024;

/**
 * busboy decodes leniently: bad UTF-8 becomes U+FFFD, and Windows-1252's own letters become controls. Either may also
 * be what the client meant, so text that has one is looked up in the bytes that came last.
 */
export class PartText {
  #recent = Buffer.alloc(0);
  #size = 0;
  #lastChunkSize = 0;

  remember(chunk: Buffer): void {
    if (this.#size + chunk.length > this.#recent.length) {
      const kept = this.#recent.subarray(Math.max(this.#size - LOOKED_UP - MARGIN, 0), this.#size);
      const needed = kept.length + chunk.length;
      if (this.#recent.length < 1.5 * needed) this.#recent = Buffer.allocUnsafe(2 * needed);
      this.#size = kept.copy(this.#recent);
    }
    this.#size += chunk.copy(this.#recent, this.#size);
    this.#lastChunkSize = chunk.length;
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
    const bytes = Buffer.from(text).subarray(-LOOKED_UP);
    const start = Math.max(this.#size - this.#lastChunkSize - bytes.length - MARGIN, 0);
    return this.#recent.subarray(start, this.#size).includes(bytes);
  }
}
