// `Buffer` is imported, because the global one is a getter that each response would have to call.
import { Buffer } from 'node:buffer';
import type { ServerResponse } from 'node:http';
import type { ActiveRequest } from '../chain/stage';
import { TEXT_TYPE } from '../formats/media-types';
import { libraries } from '../libraries/on-demand';
import { abandonBody } from '../protocol/abandon-body';
import { asksForChunks } from '../protocol/framing';
import { endWithBody } from '../protocol/single-response';

/** Sends a whole body. `type` is used unless something has set Content-Type. For HEAD, Node leaves the body out. */
export function sendPayload(request: ActiveRequest, body: string | Uint8Array, type: string): void {
  const { res } = request;
  // The handler has written a head of its own.
  if (res.headersSent) return endWithBody(res, body);
  if (res.statusCode >= 400) abandonBody(request.req, res);
  else if (request.settings.etag) applyEtag(request, body);
  const status = res.statusCode;
  if (isBodiless(status)) return endWithoutBody(res);

  const length = typeof body === 'string' ? Buffer.byteLength(body) : body.byteLength;
  const ownType = res.getHeader('content-type');
  // The names below are in lower case, which spares Node making a lowered copy of each.
  if (ownType === undefined && !request.state.areHeadersExposed && !asksForChunks(res)) {
    // This is the fastest way to write headers, but getHeader() cannot read them afterwards.
    res.writeHead(status, ['content-type', type, 'content-length', `${length}`]);
  } else {
    if (ownType === undefined) res.setHeader('content-type', type);
    else if (type === TEXT_TYPE) res.setHeader('content-type', inUtf8(String(ownType)));
    res.setHeader('content-length', `${length}`);
  }
  endWithBody(res, body);
}

/** Sends no body: a 204, unless a status was set. */
export function sendEmpty({ req, res }: ActiveRequest): void {
  if (!Object.hasOwn(res, 'statusCode')) res.statusCode = 204;
  if (res.statusCode >= 400) abandonBody(req, res);
  if (isBodiless(res.statusCode)) endWithoutBody(res);
  else endWithBody(res);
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
  endWithBody(res);
}

function applyEtag({ req, res }: ActiveRequest, body: string | Uint8Array): void {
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
