// Imported, because the global `Buffer` is a getter that each answer would have to call.
import { Buffer } from 'node:buffer';
import type { ServerResponse } from 'node:http';
import { abandonBody } from '../binding/body/abandon-body';
import type { Exchange } from '../chain/exchange';
import { asksForChunks } from '../message/framing';
import { libraries } from '../message/libraries';
import { TEXT_TYPE } from '../message/media-types';
import { endInFull } from '../message/single-answer';

/** Sends a whole body. `type` is used unless something has set Content-Type. For HEAD, Node leaves the body out. */
export function sendPayload(exchange: Exchange, body: string | Uint8Array, type: string): void {
  const { res } = exchange;
  // The handler has written a head of its own.
  if (res.headersSent) return endInFull(res, body);
  if (res.statusCode >= 400) abandonBody(exchange.req, res);
  else if (exchange.runtime.settings.etag) applyEtag(exchange, body);
  const status = res.statusCode;
  if (isBodiless(status)) return endWithoutBody(res);

  const length = typeof body === 'string' ? Buffer.byteLength(body) : body.byteLength;
  const ownType = res.getHeader('content-type');
  // The names below are in lower case, which spares Node making a lowered copy of each.
  if (ownType === undefined && !exchange.headersAreWatched && !asksForChunks(res)) {
    // The quickest way, but getHeader() cannot see these.
    res.writeHead(status, ['content-type', type, 'content-length', `${length}`]);
  } else {
    if (ownType === undefined) res.setHeader('content-type', type);
    else if (type === TEXT_TYPE) res.setHeader('content-type', inUtf8(String(ownType)));
    res.setHeader('content-length', `${length}`);
  }
  endInFull(res, body);
}

/** Sends no body: a 204, unless a status was set. */
export function sendEmpty({ req, res }: Exchange): void {
  if (!Object.hasOwn(res, 'statusCode')) res.statusCode = 204;
  if (res.statusCode >= 400) abandonBody(req, res);
  if (isBodiless(res.statusCode)) endWithoutBody(res);
  else endInFull(res);
}

export function isBodiless(status: number): boolean {
  return status === 204 || status === 205 || status === 304;
}

export function endWithoutBody(res: ServerResponse): void {
  for (const name of ['content-type', 'content-length', 'transfer-encoding']) {
    if (res.hasHeader(name)) res.removeHeader(name);
  }
  // Clients know that 204 and 304 have no body, but must be told so of 205.
  if (res.statusCode === 205) res.setHeader('Content-Length', 0);
  endInFull(res);
}

function applyEtag({ req, res }: Exchange, body: string | Uint8Array): void {
  if ((req.method !== 'GET' && req.method !== 'HEAD') || res.statusCode !== 200) return;
  if (!res.hasHeader('etag')) {
    const entity = typeof body === 'string' ? body : Buffer.from(body.buffer, body.byteOffset, body.byteLength);
    // Weak, because middleware may yet compress the body.
    res.setHeader('ETag', libraries.etag()(entity, { weak: true }));
  }
  if (req.fresh) res.statusCode = 304;
}

/** Strings are written as UTF-8, whatever the route's header says. */
function inUtf8(type: string): string {
  return `${type.replace(/\s*;\s*charset=[^;]*/i, '')}; charset=utf-8`;
}
