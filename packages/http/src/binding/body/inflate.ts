import type { IncomingMessage } from 'node:http';
import { PassThrough, type Readable, type Transform } from 'node:stream';
import { BadRequestError, PayloadTooLargeError, UnsupportedMediaTypeError } from '../../errors/status-errors';
import { joinChunks, paceChunks } from './small-chunks';

type Zlib = typeof import('node:zlib');

const INFLATERS = new Map<string, (zlib: Zlib, firstByte: number) => Transform>([
  ['gzip', (zlib) => zlib.createGunzip()],
  ['x-gzip', (zlib) => zlib.createGunzip()],
  ['br', (zlib) => zlib.createBrotliDecompress()],
  // Some clients, .NET's among them, leave out the zlib header, whose first byte names method 8.
  ['deflate', (zlib, firstByte) => ((firstByte & 0x0f) === 8 ? zlib.createInflate() : zlib.createInflateRaw())],
]);

/**
 * How many compressed bytes may arrive without giving any content. Without this limit, a body of empty blocks would
 * never end.
 */
const MAX_PADDING = 512 * 1024;

/** How many compressed bytes each byte of the content may take, before they count as padding. */
const MAX_GROWTH = 2;

/** Whether Content-Length shows that the content cannot fit in `limit` bytes, so that there is no need to read it. */
export function statesMoreThan(req: IncomingMessage, limit: number): boolean {
  const length = Number(req.headers['content-length']);
  return length > limit && (codingOf(req) === undefined || length > MAX_GROWTH * limit + MAX_PADDING);
}

function codingOf({ headers }: IncomingMessage): string | undefined {
  const coding = headers['content-encoding']?.toLowerCase();
  return !coding || coding === 'identity' ? undefined : coding;
}

/** The body as it was before compression: the request itself, if there was none. An unknown coding throws a 415. */
export function contentOf(req: IncomingMessage): Readable {
  const coding = codingOf(req);
  if (coding === undefined) {
    if (req.headers['transfer-encoding'] !== undefined) paceChunks(req);
    return req;
  }
  const create = INFLATERS.get(coding);
  if (!create) {
    throw new UnsupportedMediaTypeError(`The Content-Encoding "${coding.slice(0, 40)}" is not supported.`, {
      headers: { 'Accept-Encoding': 'gzip, deflate, br' },
    });
  }

  const content = new PassThrough();
  const endIfEmpty = (): void => void content.end();
  req.once('end', endIfEmpty);
  req.once('close', () => req.readableEnded || content.destroy());
  req.once('data', (first: Buffer) => {
    req.off('end', endIfEmpty);
    const inflater = create(require('node:zlib'), first[0]!);
    inflater.on('error', (cause) =>
      content.destroy(new BadRequestError(`The body is not valid ${coding}.`, { cause })),
    );
    inflater.write(first);
    connect(req, inflater, content);
  });
  req.resume();
  return content;
}

/** It inflates only as fast as `content` is read, and stops when that is destroyed. */
function connect(req: IncomingMessage, inflater: Transform, content: PassThrough): void {
  let padding = 0;
  const watchPadding = (chunk: Buffer): void => {
    padding += chunk.length;
    if (padding > MAX_PADDING) content.destroy(new PayloadTooLargeError('The compressed body is mostly padding.'));
  };
  const input = joinChunks(inflater);
  const disconnect = (): void => void req.unpipe(input).resume();

  req.on('data', watchPadding).pipe(input);
  inflater.pipe(content, { end: false });
  inflater.on('data', (chunk: Buffer) => (padding -= MAX_GROWTH * chunk.length));
  inflater.on('end', () => {
    // The compressed data may end before the request does.
    if (req.readableEnded) return void content.end();
    req.once('end', () => content.end());
    disconnect();
  });
  content.on('close', () => {
    req.off('data', watchPadding);
    disconnect();
    inflater.destroy();
  });
}
