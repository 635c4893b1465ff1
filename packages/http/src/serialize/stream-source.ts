import { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';

/** A Node stream, a web stream or a Blob. */
export type StreamSource = Readable | ReadableStream | Blob;

/**
 * It looks at the methods, and not the class. Streams also come from other copies of the stream library, and from other
 * realms.
 */
export function isStream(value: object): value is StreamSource {
  return isNodeStream(value) || isWebStream(value) || isBlob(value);
}

export function isBlob(value: object): value is Blob {
  return typeof (value as Blob).stream === 'function' && typeof (value as Blob).arrayBuffer === 'function';
}

export function toReadable(source: StreamSource): Readable {
  if (isBlob(source)) return toReadable(source.stream() as ReadableStream);
  if (isWebStream(source)) return Readable.fromWeb(source, { objectMode: true, highWaterMark: 1 });
  // Streams built on old versions of readable-stream cannot be iterated.
  return Symbol.asyncIterator in source ? source : new Readable({ objectMode: true }).wrap(source);
}

/** Keeps a stream's error from ending the process. The stream remembers it for whoever reads it later. */
export function holdErrors(source: StreamSource): void {
  if (isNodeStream(source)) source.off('error', ignore).on('error', ignore);
}

/** Frees what a stream holds, such as a file descriptor or an upstream connection. */
export function destroyStream(source: StreamSource): void {
  holdErrors(source);
  if (isNodeStream(source)) source.destroy?.();
  else if (isWebStream(source)) source.cancel().catch(ignore);
}

function isNodeStream(value: object): value is Readable {
  return typeof (value as Readable).pipe === 'function' && typeof (value as Readable).on === 'function';
}

function isWebStream(value: object): value is ReadableStream {
  return typeof (value as ReadableStream).getReader === 'function';
}

function ignore(): void {}
