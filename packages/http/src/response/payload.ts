import type { Exchange } from '../chain/exchange';

/** Sends a whole body. `type` is used unless something has set Content-Type. */
export function sendPayload(exchange: Exchange, body: string | Uint8Array, type: string): void {
  const { res } = exchange;
  const status = res.statusCode;
  if (status === 204 || status === 304) return void res.end();
  const length = typeof body === 'string' ? Buffer.byteLength(body) : body.byteLength;
  const hasType = res.hasHeader('content-type');
  if (exchange.headersAreWatched || hasType) {
    if (!hasType) res.setHeader('Content-Type', type);
    res.setHeader('Content-Length', length);
  } else {
    // The quickest way, but getHeader() cannot see these.
    res.writeHead(status, ['Content-Type', type, 'Content-Length', `${length}`]);
  }
  res.end(body);
}

/** Sends no body: a 204, unless a status was set. */
export function sendEmpty({ res }: Exchange): void {
  if (!Object.hasOwn(res, 'statusCode')) res.statusCode = 204;
  res.end();
}
