import { STATUS_CODES } from 'node:http';
import { NotAcceptableError } from '../errors/status-errors';
import { libraries } from '../libraries/on-demand';
import { endWithBody } from '../protocol/single-response';
import type { HttpRequest } from './http-request';
import type { HttpResponse } from './http-response';
import { LateResponse } from './late-response';
import { mediaTypeOf } from './response-headers';

/** A way to respond for each media type or extension, and perhaps a `default`. */
export type Formats = Readonly<
  Record<string, (req: HttpRequest, res: HttpResponse, next: (error?: unknown) => void) => unknown>
>;

export function sendFormat(res: HttpResponse, formats: Formats): void {
  const { req } = res;
  const late = new LateResponse(req);
  const offers = Object.keys(formats).filter((key) => key !== 'default');
  const chosen = offers.length > 0 && req.accepts(offers);
  res.vary('Accept');
  if (chosen) res.set('Content-Type', bareTypeOf(chosen));

  const key = chosen || 'default';
  if (formats[key]) {
    // The caller can catch a throw, but nothing else would handle a rejection.
    const returned = formats[key](req, res, late.next);
    late.guard(() => returned);
  } else {
    const types = offers.map(bareTypeOf);
    late.next(Object.assign(new NotAcceptableError(`The types on offer are: ${types.join(', ')}.`), { types }));
  }
}

/** A redirect, with a note for a client that does not follow it. */
export function sendRedirect(res: HttpResponse, status: number, url: string): void {
  const location = String(res.status(status).location(url).vary('Accept').getHeader('location'));
  const title = STATUS_CODES[status];
  const note = `${title}. Redirecting to ${location}`;
  const type = res.req.accepts('text/plain', 'text/html');
  let body = '';
  if (type === 'text/plain') body = note;
  if (type === 'text/html') {
    body = `<!DOCTYPE html><head><title>${title}</title></head><body><p>${libraries.escapeHtml()(note)}</p></body>`;
  }
  if (type) res.setHeader('Content-Type', `${type}; charset=utf-8`);
  res.setHeader('Content-Length', String(Buffer.byteLength(body)));
  endWithBody(res, res.req.method === 'HEAD' ? undefined : body);
}

function bareTypeOf(offer: string): string {
  return mediaTypeOf(offer).split(';', 1)[0]!.trim();
}
