import type { HttpResponse } from '@tramline/http';
import encodeUrl from 'encodeurl';
import type { Stats } from 'node:fs';
import { resolve } from 'node:path';
import type { SendOptions } from 'send';
import { sendPage } from '../express/final-response';
import { onRejection, type Handler } from '../express/handler';
import { originOf, pathnameOf, searchOf } from '../express/url';
import { logger } from '../peers';
import { statusError } from './status-error';

/** The options of `express.static`, which `app.useStaticAssets` takes. */
export interface StaticAssetsOptions {
  prefix?: string;
  fallthrough?: boolean;
  redirect?: boolean;
  setHeaders?: (res: never, path: string, stats: Stats) => unknown;
  /** Those of the send package, such as `maxAge` and `index`. */
  [option: string]: unknown;
}

/** Middleware with the behaviour of `express.static`. */
export function staticFiles(root: string, options: StaticAssetsOptions): Handler {
  if (typeof root !== 'string' || root === '') throw new TypeError('useStaticAssets() takes the path of a folder.');
  const send = require('send') as typeof import('send');
  const { fallthrough = true, redirect = true, setHeaders } = options;
  const sendOptions = { ...options, root: resolve(root) } as SendOptions;

  return function serveStatic(req, res, next) {
    if (req.method !== 'GET' && req.method !== 'HEAD') {
      return fallthrough ? next() : res.writeHead(405, { Allow: 'GET, HEAD', 'Content-Length': '0' }).end();
    }
    const asSent = pathnameOf(req.originalUrl) ?? '';
    const below = pathnameOf(req.url) ?? '';
    // The folder at the prefix itself needs its slash too.
    const path = below === '/' && !asSent.endsWith('/') ? '' : below;
    let isFound = false;
    const fail = (error: Error & { statusCode?: number }): void =>
      fallthrough && !isFound && error.statusCode! < 500 ? next() : next(error);

    const transfer = send(req, path, sendOptions);
    transfer.on('file', () => (isFound = true)).on('error', fail);
    transfer.on('directory', () => {
      if (!redirect || path.endsWith('/')) return fail(statusError(404, 'Not Found'));
      const folder = `${asSent}/`.replace(/^\/+/, '/');
      const location = encodeUrl(originOf(req.originalUrl) + folder + searchOf(req.originalUrl));
      sendPage(res.setHeader('Location', location), 301, 'Redirecting', `Redirecting to ${location}`, 'UTF-8');
    });
    if (setHeaders) transfer.on('headers', (_, file, stats) => callSafely(setHeaders, res, file, stats));
    return transfer.pipe(res);
  };
}

/** This runs in a callback of node:fs, where a throw would end the process. */
function callSafely(
  setHeaders: NonNullable<StaticAssetsOptions['setHeaders']>,
  res: HttpResponse,
  file: string,
  stats: Stats,
): void {
  try {
    onRejection(setHeaders(res as never, file, stats), (error) => logger.error(error));
  } catch (error) {
    logger.error(error);
    res.destroy();
  }
}
