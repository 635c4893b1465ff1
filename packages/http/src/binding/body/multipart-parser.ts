import { BadRequestError } from '../../errors/status-errors';
import { DelimiterSearch } from './delimiter-search';
import { parsePartHead, type PartHead } from './part-head';

/** Takes the content of one part. */
export interface PartSink {
  write(bytes: Buffer): void;
  end(): void;
}

/** What node:http allows for the headers of a request. */
const MAX_HEAD = 16 * 1024;

const CR = 0x0d;
const LF = 0x0a;
const DASH = 0x2d;

/**
 * Parses a multipart body (RFC 2046, section 5.1.1) in one pass. Every part is either given to `onPart` or refused: its
 * methods throw a 400, and pass on what a sink throws.
 *
 * busboy is not used, because it skips a part whose head it cannot read and replaces bytes that it cannot decode, and
 * it reports neither.
 */
export class MultipartParser {
  readonly #search: DelimiterSearch;
  readonly #onPart: (head: PartHead) => PartSink;
  #state: 'preamble' | 'head' | 'content' | 'epilogue' = 'preamble';
  #sink: PartSink | undefined = undefined;
  /** The bytes since the last delimiter. They start with the rest of the delimiter's line. */
  readonly #head = Buffer.allocUnsafe(MAX_HEAD);
  #headSize = 0;

  constructor(boundary: string | undefined, onPart: (head: PartHead) => PartSink) {
    if (!boundary || !/^[ -~]{1,200}$/.test(boundary)) {
      throw new BadRequestError(
        'The Content-Type has no valid boundary. With FormData, let the client set that header.',
      );
    }
    this.#search = new DelimiterSearch(boundary, this.#onBytes, this.#onDelimiter);
    this.#onPart = onPart;
  }

  write(chunk: Buffer): void {
    this.#search.write(chunk);
  }

  end(): void {
    if (this.#state === 'epilogue') return;
    throw malformed(
      this.#state === 'preamble'
        ? 'it does not have the boundary that its Content-Type names'
        : 'it ends before its closing boundary',
    );
  }

  readonly #onBytes = (bytes: Buffer): void => {
    if (this.#state === 'content') this.#sink!.write(bytes);
    else if (this.#state === 'head') this.#readHead(bytes);
  };

  readonly #onDelimiter = (): void => {
    if (this.#state === 'epilogue') return;
    if (this.#state === 'head') {
      // A part without content may leave out the empty line after its headers.
      if (!this.#endsLineAt(this.#headSize)) throw malformed('a boundary comes where the headers of a part should');
      this.#startPart(this.#headSize - 2);
    }
    this.#sink?.end();
    this.#state = 'head';
    this.#headSize = 0;
  };

  #readHead(bytes: Buffer): void {
    const head = this.#head;
    for (let at = 0; at < bytes.length; at++) {
      if (this.#headSize === MAX_HEAD) throw malformed(`the headers of a part are longer than ${MAX_HEAD} bytes`);
      head[this.#headSize] = bytes[at]!;
      const size = ++this.#headSize;
      if (size === 2 && head[0] === DASH && head[1] === DASH) {
        this.#state = 'epilogue';
        return;
      }
      if (this.#endsLineAt(size) && this.#endsLineAt(size - 2)) {
        this.#startPart(size - 4);
        if (at + 1 < bytes.length) this.#sink!.write(bytes.subarray(at + 1));
        return;
      }
    }
  }

  #endsLineAt(end: number): boolean {
    return end >= 2 && this.#head[end - 1] === LF && this.#head[end - 2] === CR;
  }

  #startPart(headSize: number): void {
    const text = this.#head.toString('latin1', 0, headSize);
    const restOfLine = /^[ \t]*(?:\r\n|$)/.exec(text);
    if (!restOfLine) throw malformed('a boundary is not followed by CR LF. Choose one that the content does not have');
    this.#sink = this.#onPart(parsePartHead(text.slice(restOfLine[0].length)));
    this.#state = 'content';
  }
}

function malformed(fault: string): BadRequestError {
  return new BadRequestError(`The multipart body is malformed or cut short: ${fault}.`);
}
