import { AsyncResource } from 'node:async_hooks';
import type { Stats } from 'node:fs';
import type { OutgoingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import { HttpError } from '../errors/http-error';
import { NotFoundError } from '../errors/status-errors';
import { libraries } from '../libraries/on-demand';
import { headersForFile } from './file-conditions';
import type { HttpRequest } from './http-request';
import type { HttpResponse } from './http-response';
import type { HeaderValue } from './response-headers';

/** What `res.sendFile` and `res.download` take. */
export interface SendFileOptions {
  /** The folder that the path is relative to, and that `..` cannot leave. */
  root?: string;
  /** For Cache-Control: milliseconds, or text such as `'1d'`. Default 0. */
  maxAge?: number | string;
  /** Adds `immutable` to Cache-Control. */
  immutable?: boolean;
  /** Sent only if the file is. */
  headers?: Readonly<Record<string, HeaderValue>>;
  /** A name that starts with a dot is 404 (`ignore`, the default), 403 (`deny`), or served (`allow`). */
  dotfiles?: 'allow' | 'deny' | 'ignore';
  /** Default true, as are `cacheControl`, `etag` and `lastModified`. */
  acceptRanges?: boolean;
  cacheControl?: boolean;
  etag?: boolean;
  lastModified?: boolean;
  /** Tried in turn when a path without an extension names nothing. */
  extensions?: string | string[] | false;
  /** What a path that ends in a slash stands for. Default `index.html`. */
  index?: string | string[] | false;
  /** The first byte to send. */
  start?: number;
  /** The last byte to send. */
  end?: number;
}

/** Why a file was not sent. `code` is `EISDIR` for a folder, and `ECONNABORTED` if the client left. */
export type TransferError = NodeJS.ErrnoException & { status?: number };

/**
 * Sends a file, with conditional requests and ranges. It calls back once, never synchronously. If it fails before the
 * first byte, the response is as it was before. Bad arguments throw.
 */
export function transferFile(
  res: HttpResponse,
  path: string,
  options: SendFileOptions,
  callback: (error?: TransferError) => void,
): void {
  const { req } = res;
  const asked: HttpRequest = Object.create(req, { headers: { value: req.headers, writable: true } });
  const transfer = libraries.send()(asked, encodeURI(path), options);
  // The end of a transfer is an event of the socket, which has another async context.
  const report = AsyncResource.bind(callback);
  let undo: (() => void) | undefined;
  let source: Readable | undefined;
  let isOver = false;

  const end = (error?: unknown): void => {
    if (isOver) return;
    isOver = true;
    res.off('close', onClose);
    req.socket.off('close', onClose);
    // A piped stream, even a broken one, makes the chain believe that a response is being sent.
    if (error) source?.unpipe(res);
    if (error && !res.headersSent) undo?.();
    process.nextTick(report, error as TransferError | undefined);
  };
  const onClose = (): void => end(res.writableEnded ? undefined : coded('ECONNABORTED', 'The client left.'));

  // The library calls this from a callback of node:fs, where a throw would end the process.
  const sendFound = transfer.send.bind(transfer);
  transfer.send = (file, stats) => {
    if (isOver) return;
    try {
      asked.headers = headersForFile(res, Math.min(stats!.size, (options.end ?? Infinity) + 1) - (options.start ?? 0));
      refuseUnsendable(asked, stats!, options);
      undo = snapshot(res);
      for (const [name, value] of Object.entries(options.headers ?? {})) res.setHeader(name, value as string);
      sendFound(file, stats);
    } catch (error) {
      end(error);
    }
  };
  transfer.on('error', end).on('end', end);
  transfer.on('stream', (stream: Readable) => (source = stream));
  transfer.on('directory', () => end(coded('EISDIR', 'The path names a folder.')));

  if (res.destroyed || req.socket.destroyed) return onClose();
  // A response that waits behind another has no socket yet, and is not told when the connection goes.
  (res.socket ? res : req.socket).once('close', onClose);
  res.once('finish', onClose);
  transfer.pipe(res);
}

function refuseUnsendable(req: HttpRequest, stats: Stats, { acceptRanges }: SendFileOptions): void {
  // Reading a pipe or a device might never end.
  if (!stats.isFile()) throw new NotFoundError();
  const { range, 'if-range': ifRange } = req.headers;
  if (acceptRanges !== false && !ifRange && range?.startsWith('bytes=') && req.range(stats.size) === -2) {
    throw new HttpError(416, 'The Range header is malformed.', {
      headers: { 'Content-Range': `bytes */${stats.size}` },
    });
  }
}

/**
 * Returns a function that restores the status and headers, so that an error response is not cached or downloaded like
 * the file.
 */
function snapshot(res: HttpResponse): () => void {
  const { statusCode } = res;
  const before: OutgoingHttpHeaders = res.getHeaders();
  return () => {
    if (res.statusCode !== statusCode) res.statusCode = statusCode;
    for (const name of res.getHeaderNames()) {
      const earlier = before[name];
      if (earlier === undefined) res.removeHeader(name);
      else if (earlier !== res.getHeader(name)) res.setHeader(name, earlier);
    }
  };
}

function coded(code: string, message: string): TransferError {
  return Object.assign(new Error(message), { code });
}
