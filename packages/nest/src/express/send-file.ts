import type { HttpResponse, SendFileOptions } from '@tramline/http';
import { isAbsolute } from 'node:path';
import { finished } from 'node:stream';
import { runHandler } from './handler';

type Failure = NodeJS.ErrnoException;

/** Express's `res.sendFile`. Unlike Tramline's, it leaves the file's headers on a response that is then refused. */
export function sendFile(
  res: HttpResponse,
  path: string,
  options: SendFileOptions | undefined,
  callback: ((error?: Failure) => unknown) | undefined,
): void {
  if (typeof path !== 'string' || path === '') throw new TypeError('res.sendFile() takes the path of a file.');
  if (!options?.root && !isAbsolute(path)) throw new TypeError('res.sendFile() needs an absolute path, or a root.');
  const { req } = res;
  const next = req.next!;
  let isOver = false;
  const end = (error?: Failure): void => {
    if (isOver) return;
    isOver = true;
    if (callback) runHandler(() => callback(error), undefined, req, res, next);
    else if (error?.code === 'EISDIR') next();
    else if (error && error.code !== 'ECONNABORTED') next(error);
  };

  const send = require('send') as typeof import('send');
  const transfer = send(req, encodeURI(path), { ...options, etag: res.app.enabled('etag') });
  transfer.on('error', end).on('directory', () => end(coded('EISDIR', 'EISDIR, read')));
  transfer.on('headers', () => {
    try {
      for (const [name, value] of Object.entries(options?.headers ?? {})) res.setHeader(name, value as string);
    } catch (error) {
      // This runs in a callback of node:fs, where a throw would end the process.
      res.destroy();
      end(error as Failure);
    }
  });
  finished(res, (error) => end(error ? coded('ECONNABORTED', 'Request aborted') : undefined));
  transfer.pipe(res);
}

function coded(code: string, message: string): Failure {
  return Object.assign(new Error(message), { code });
}
