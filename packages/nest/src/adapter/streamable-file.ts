import type { StreamableFile } from '@nestjs/common';
import type { HttpResponse } from '@tramline/http';
import { finished, Transform, type Readable } from 'node:stream';
import { isUint8Array } from 'node:util/types';
import { onRejection } from '../express/handler';
import { isNest12, logger } from '../peers';

export function sendStreamableFile(res: HttpResponse, file: StreamableFile): unknown {
  const stream = file.getStream();
  if (stream.errored) return file.errorHandler(stream.errored, res);
  if (isNest12 && [204, 205, 304].includes(res.statusCode)) {
    stream.destroy();
    return res.send();
  }

  const { type, disposition, length } = file.getHeaders();
  const isChunked = res.hasHeader('transfer-encoding');
  const headers = {
    'Content-Type': type,
    'Content-Disposition': disposition,
    'Content-Length': isChunked ? undefined : length,
  };
  for (const [name, value] of Object.entries(headers)) {
    if (value !== undefined && !res.hasHeader(name))
      res.setHeader(name, Array.isArray(value) ? value.join(',') : value);
  }
  stream.once('error', (error) => reportFailure(res, file, error));
  res.on('error', (error) => file.errorLogger(error));
  whenOver(res, () => stream.readableEnded || stream.destroy());

  if (res.req.method !== 'HEAD') return (stream.readableObjectMode ? onlyBytes(stream) : stream).pipe(res);
  // Nothing need be read, but a file that cannot be opened is still an error.
  const end = (): unknown => res.end();
  return stream.readableEnded ? end() : stream.once('readable', end).once('end', end);
}

/** A response that waits behind another on its connection is not told when the client leaves. */
function whenOver(res: HttpResponse, callback: () => void): void {
  const { socket } = res.req;
  if (socket.destroyed) return process.nextTick(callback);
  if (!res.socket) socket.once?.('close', callback);
  finished(res, () => {
    socket.off?.('close', callback);
    callback();
  });
}

/** This runs in a listener, where a throw would end the process. */
function reportFailure(res: HttpResponse, file: StreamableFile, error: Error): void {
  const giveUp = (thrown: unknown): void => {
    logger.error(thrown);
    if (!res.writableEnded) res.destroy();
  };
  try {
    if (!res.headersSent) res.setHeader('Content-Type', 'text/plain; charset=utf-8');
    onRejection(file.errorHandler(error, res), giveUp);
  } catch (thrown) {
    giveUp(thrown);
  }
}

/** Writing any other value to a response would throw where nothing can catch it. */
function onlyBytes(stream: Readable): Readable {
  const isBytes = (chunk: unknown): boolean => typeof chunk === 'string' || isUint8Array(chunk);
  const checked = new Transform({
    objectMode: true,
    highWaterMark: 1,
    transform: (chunk, _encoding, done) => done(null, isBytes(chunk) ? chunk : undefined),
  });
  stream.on('data', (chunk: unknown) => {
    if (isBytes(chunk)) return;
    checked.destroy();
    stream.destroy(
      new TypeError(`A StreamableFile can only send string and Uint8Array chunks, received ${typeof chunk}`),
    );
  });
  return stream.pipe(checked);
}
