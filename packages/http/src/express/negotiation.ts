import { libraries } from '../libraries/on-demand';
import type { HttpRequest } from './http-request';

/** The values that the server can send, as arguments or as one list. */
export type Offers = (string | readonly string[])[];

/** The byte ranges that a client asks for. Both ends are included. */
export interface Ranges extends Array<{ start: number; end: number }> {
  /** The unit, such as `bytes`. */
  type: string;
}

/** The best offer, or `false`. With none on offer, all that the client accepts, the best first. */
export function negotiate(
  req: HttpRequest,
  subject: 'types' | 'charsets' | 'encodings' | 'languages',
  offers: Offers,
): string[] | string | false {
  return libraries.accepts()(req)[subject](offers.flat());
}

/** Whether the client's copy is the one that the response's ETag and Last-Modified describe. */
export function isFresh({ method, headers, res }: HttpRequest): boolean {
  if (!headers['if-none-match'] && !headers['if-modified-since']) return false;
  if (method !== 'GET' && method !== 'HEAD' && method !== 'QUERY') return false;
  const status = res.statusCode;
  if (status !== 304 && (status < 200 || status > 299)) return false;
  return libraries.fresh()(headers, { etag: res.getHeader('etag'), 'last-modified': res.getHeader('last-modified') });
}
