import type { ServerResponse } from 'node:http';

type Head = Pick<ServerResponse, 'req' | 'getHeader' | 'hasHeader' | 'removeHeader' | 'useChunkedEncodingByDefault'>;

/** Whether something has asked for a chunked body. Trailers can follow no other kind. */
export function asksForChunks(res: Pick<Head, 'hasHeader'>): boolean {
  return res.hasHeader('transfer-encoding') || res.hasHeader('trailer');
}

/** A response may have a Content-Length or be chunked, but not both. It is chunked wherever that is allowed. */
export function settleFraming(res: Head, status: number): void {
  const coding = res.getHeader('transfer-encoding');
  const hasBody = res.req.method !== 'HEAD' && status !== 204 && status !== 304;
  // Node turns this off for a client that speaks HTTP/1.0.
  const isChunked = hasBody && res.useChunkedEncodingByDefault && /chunked\s*$/i.test(String(coding ?? 'chunked'));
  for (const name of isChunked ? ['content-length'] : ['transfer-encoding', 'trailer']) {
    if (res.hasHeader(name)) res.removeHeader(name);
  }
}
