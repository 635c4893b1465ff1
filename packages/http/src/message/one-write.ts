import type { ServerResponse } from 'node:http';

/** Before Node 24, `end(body)` queues the body and then an empty chunk, and the pair takes the slow way through writev. */
const WRITES_TWICE = parseInt(process.versions.node) < 24;

/** What `end` itself uses in those versions. */
interface Internals {
  readonly _hasBody: boolean;
  _contentLength: number | null;
  _send(data: string): boolean;
}

/** Does what `res.end(body)` does. It is only for a response whose `end` no middleware has patched. */
export function endInOneWrite(res: ServerResponse, body: string): void {
  if (!WRITES_TWICE || res.strictContentLength) return void res.end(body);
  const internals = res as ServerResponse & Internals;
  const length = res.headersSent ? undefined : res.getHeader('content-length');
  if (length !== undefined) {
    // Node encodes Content-Disposition differently once it knows the length, as it would in `end`.
    internals._contentLength = Number(length);
    res.writeHead(res.statusCode);
  }
  if (!res.headersSent || res.writableEnded || res.chunkedEncoding || !internals._hasBody) return void res.end(body);
  internals._send(body);
  res.end();
}
