import type { HttpRequest, HttpResponse } from '@tramline/http';
import encodeUrl from 'encodeurl';
import escapeHtml from 'escape-html';
import { STATUS_CODES } from 'node:http';
import { logger } from '../peers';
import { pathnameOf } from './url';

/** The page that Express sends where it has nothing else. Nest 12 leaves it the paths outside the global prefix. */
export function sendPage(res: HttpResponse, status: number, title: string, text: string, charset = 'utf-8'): void {
  const head = ['<head>', '<meta charset="utf-8">', `<title>${title}</title>`, '</head>'];
  const body = ['<body>', `<pre>${escapeHtml(text).replaceAll('\n', '<br>')}</pre>`, '</body>'];
  const page = ['<!DOCTYPE html>', '<html lang="en">', ...head, ...body, '</html>', ''].join('\n');
  res.statusCode = status;
  res.setHeader('Content-Security-Policy', "default-src 'none'");
  res.setHeader('X-Content-Type-Options', 'nosniff');
  res.setHeader('Content-Type', `text/html; charset=${charset}`);
  res.setHeader('Content-Length', Buffer.byteLength(page));
  res.end(page);
}

/** Answers an OPTIONS request that no handler has taken. */
export function sendAllowed(res: HttpResponse, methods: readonly string[]): void {
  const list = methods.toSorted().join(', ');
  res.setHeader('Allow', list);
  res.setHeader('Content-Length', list.length);
  res.setHeader('Content-Type', 'text/plain');
  res.setHeader('X-Content-Type-Options', 'nosniff');
  res.end(list);
}

/** Ends a request that has passed every layer, with an error that no filter has answered or with a 404. */
export function sendFinalResponse(error: unknown, req: HttpRequest, res: HttpResponse): void {
  if (error) logger.error(error);
  if (res.headersSent) return void (error && req.socket.destroy());
  for (const name of ['content-encoding', 'content-language', 'content-range']) res.removeHeader(name);
  req.resume();
  if (!error) {
    return sendPage(res, 404, 'Error', `Cannot ${req.method} ${encodeUrl(pathnameOf(req.originalUrl) ?? 'resource')}`);
  }
  const { status, statusCode, stack } = Object(error) as Record<string, unknown>;
  const code = [status, statusCode, res.statusCode].find(isErrorStatus) ?? 500;
  const isProduction = req.app.get('env') === 'production';
  sendPage(res, code, 'Error', isProduction ? (STATUS_CODES[code] ?? 'Error') : String(stack ?? error));
}

function isErrorStatus(value: unknown): value is number {
  return typeof value === 'number' && value >= 400 && value < 600;
}
