import type { HttpRequest } from '@tramline/http';
import { AsyncResource } from 'node:async_hooks';
import type { Readable, Transform } from 'node:stream';
import * as zlib from 'node:zlib';
import { statusError } from './status-error';

const DECOMPRESSORS = new Map<string, (() => Transform) | undefined>([
  ['gzip', zlib.createGunzip],
  ['deflate', zlib.createInflate],
  ['br', zlib.createBrotliDecompress],
  ['zstd', (zlib as { createZstdDecompress?: () => Transform }).createZstdDecompress],
]);

/** Reads a whole body. The limit is on its size after decompression. */
export function readBody(
  req: HttpRequest,
  { limit, inflate }: { readonly limit: number; readonly inflate: boolean },
  callback: (error: Error | undefined, bytes?: Buffer) => void,
): void {
  const encoding = req.headers['content-encoding']?.toLowerCase() || 'identity';
  const decompressor = inflate ? DECOMPRESSORS.get(encoding)?.() : undefined;
  if (encoding !== 'identity' && !decompressor) {
    const message = inflate ? `unsupported content encoding "${encoding}"` : 'content encoding unsupported';
    return callback(statusError(415, message, { encoding, type: 'encoding.unsupported' }));
  }

  // The socket's events have another async context than the middleware before this.
  const context = new AsyncResource('TRAMLINE_BODY');
  const source: Readable = decompressor ? req.pipe(decompressor) : req;
  const chunks: Buffer[] = [];
  let received = 0;
  let isOver = false;

  const finish = (error?: Error): void => {
    if (isOver) return;
    isOver = true;
    if (decompressor) req.unpipe(decompressor.destroy()).resume();
    if (!error)
      return context.runInAsyncScope(
        callback,
        null,
        undefined,
        chunks.length === 1 ? chunks[0] : Buffer.concat(chunks),
      );
    chunks.length = 0;
    // A client that is still sending may not read the response, so the rest of the body is taken first.
    const report = (): void => context.runInAsyncScope(callback, null, error);
    if (req.readableEnded || req.destroyed) report();
    else req.once('close', report).resume();
  };
  const tooLarge = (sizes: object): void =>
    finish(statusError(413, 'request entity too large', { ...sizes, limit, type: 'entity.too.large' }));

  const length = Number(req.headers['content-length']);
  if (!decompressor && length > limit) return tooLarge({ expected: length, length });
  source.on('data', (chunk: Buffer | string) => {
    if (isOver) return;
    const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    if ((received += bytes.length) > limit) tooLarge({ received });
    else chunks.push(bytes);
  });
  source.on('end', finish);
  decompressor?.on('error', (error) => finish(statusError(400, error)));
  req.on('error', () => finish(statusError(400, 'request aborted', { code: 'ECONNABORTED', type: 'request.aborted' })));
}
