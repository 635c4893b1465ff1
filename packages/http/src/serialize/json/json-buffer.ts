// JSON that is written straight into bytes. Joining strings would cost more, and so would flattening the result.
import { Buffer } from 'node:buffer';
import { ISO_LENGTH, writeIsoDate } from './iso-date';

const FIRST_SIZE = 16 * 1024;
/** A buffer that one large result has grown past this is not kept. */
const LARGEST_KEPT = 1024 * 1024;
/** From this length on, the call into V8's own escaping is quicker than the loop here. */
const LONG_STRING = 96;

const QUOTE = 0x22;
const COMMA = 0x2c;
const BACKSLASH = 0x5c;
const ZERO = 0x30;

let spare: JsonBuffer | undefined;

export class JsonBuffer {
  bytes: Buffer = Buffer.allocUnsafeSlow(FIRST_SIZE);
  view: DataView = new DataView(this.bytes.buffer, this.bytes.byteOffset, FIRST_SIZE);
  length = 0;
  /** How many objects and lists are open. */
  depth = 0;
  #isAscii = true;

  /** Gives the text that `write` writes. A getter may start another result meanwhile, which gets its own buffer. */
  static collect(write: (out: JsonBuffer) => void): string {
    const out = spare ?? new JsonBuffer();
    spare = undefined;
    try {
      write(out);
      return out.bytes.toString(out.#isAscii ? 'latin1' : 'utf8', 0, out.length);
    } finally {
      out.length = out.depth = 0;
      out.#isAscii = true;
      if (out.bytes.length <= LARGEST_KEPT) spare = out;
    }
  }

  /** Makes room for `count` more bytes, and returns where they start. It may replace `bytes` and `view`. */
  reserve(count: number): number {
    if (this.length + count > this.bytes.length) this.#grow(this.length + count);
    return this.length;
  }

  byte(code: number): void {
    const at = this.reserve(1);
    this.bytes[at] = code;
    this.length = at + 1;
  }

  comma(): void {
    this.byte(COMMA);
  }

  /** Begins a list or an object, and returns its start. Each member of it is then written after a comma. */
  open(): number {
    this.depth++;
    return this.length;
  }

  closeList(start: number): void {
    this.#close(start, 0x5b, 0x5d);
  }

  closeObject(start: number): void {
    this.#close(start, 0x7b, 0x7d);
  }

  /** Writes text that is JSON already. */
  json(text: string): void {
    const at = this.reserve(text.length < FIRST_SIZE ? text.length * 3 : Buffer.byteLength(text));
    const count = this.bytes.write(text, at);
    if (count !== text.length) this.#isAscii = false;
    this.length = at + count;
  }

  /** Writes short text that is known to be ASCII. */
  ascii(text: string): void {
    const at = this.reserve(text.length);
    const { bytes } = this;
    for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index);
    this.length = at + text.length;
  }

  string(text: string): void {
    const { length } = text;
    if (length >= LONG_STRING) return this.json(JSON.stringify(text));
    let at = this.reserve(length * 3 + 2);
    const { bytes } = this;
    bytes[at++] = QUOTE;
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code >= 0x20 && code < 0x80 && code !== QUOTE && code !== BACKSLASH) bytes[at++] = code;
      // Escapes and surrogates are left to the engine.
      else if (code < 0x80 || (code & 0xf800) === 0xd800) return this.json(JSON.stringify(text));
      else at = this.#utf8(code, at);
    }
    bytes[at++] = QUOTE;
    this.length = at;
  }

  number(value: number): void {
    if (value < 0 || (value | 0) !== value) return this.ascii(Number.isFinite(value) ? `${value}` : 'null');
    let end = this.reserve(10) + 1;
    for (let limit = 10; limit <= value; limit *= 10) end++;
    const { bytes, length: start } = this;
    for (let at = end - 1, rest = value | 0; at >= start; at--, rest = (rest / 10) | 0) bytes[at] = ZERO + (rest % 10);
    this.length = end;
  }

  boolean(value: boolean): void {
    const at = this.reserve(5);
    this.view.setUint32(at, value ? 0x74727565 : 0x66616c73); // true, fals
    this.bytes[at + 4] = 0x65; // e
    this.length = at + (value ? 4 : 5);
  }

  /** It is only for a date that `isOrdinaryDate` has passed. */
  date(value: Date): void {
    const at = this.reserve(ISO_LENGTH);
    if (writeIsoDate(this.view, at, value.getTime())) this.length = at + ISO_LENGTH;
    else this.json(JSON.stringify(value));
  }

  /** The first comma becomes the opening bracket, so no member needs to know whether it is the first. */
  #close(start: number, opening: number, closing: number): void {
    if (this.length === start) this.byte(opening);
    else this.bytes[start] = opening;
    this.byte(closing);
    this.depth--;
  }

  #utf8(code: number, start: number): number {
    const { bytes } = this;
    let at = start;
    this.#isAscii = false;
    if (code < 0x800) bytes[at++] = 0xc0 | (code >> 6);
    else {
      bytes[at++] = 0xe0 | (code >> 12);
      bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
    }
    bytes[at++] = 0x80 | (code & 0x3f);
    return at;
  }

  #grow(needed: number): void {
    const bytes = Buffer.allocUnsafeSlow(Math.max(needed, this.bytes.length * 2));
    this.bytes.copy(bytes, 0, 0, this.length);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }
}
