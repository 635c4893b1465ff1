import type { ServerResponse } from 'node:http';

/** Before Node 24, `end(body)` queues the body and then an empty chunk, and the pair takes the slow way through writev. */
const WRITES_TWICE = parseInt(process.versions.node) < 24;

/** What `end` itself uses in those versions. */
interface Internals {
  readonly _hasBody: boolean;
  _send(data: string): boolean;
}

/** Ends a response whose Content-Length is set, and whose `end` no middleware has patched. */
export function endInOneWrite(res: ServerResponse, body: string): void {
  if (!WRITES_TWICE || res.strictContentLength) return void res.end(body);
  if (!res.headersSent) res.writeHead(res.statusCode);
  const internals = res as ServerResponse & Internals;
  if (!internals._hasBody || res.chunkedEncoding) return void res.end(body);
  internals._send(body);
  res.end();
}
