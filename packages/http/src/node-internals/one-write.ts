import { ServerResponse, type IncomingMessage } from 'node:http';
import { checkOnce } from './check';

/** What `end` itself uses. */
interface Internals {
  readonly _hasBody: boolean;
  _contentLength: number | null;
  _send(data: string): boolean;
}

/** Before Node 24, `end(body)` queues the body and then an empty chunk, and the pair takes the slow way through writev. */
const canEndInOneWrite = checkOnce(() => {
  if (parseInt(process.versions.node) >= 24) return false;
  const sample = new ServerResponse({ method: 'GET' } as IncomingMessage) as ServerResponse & Internals;
  if (sample._hasBody !== true || sample._contentLength !== null) return false;
  sample.writeHead(200, { 'content-length': '1' })._send('a');
  return sample.writableLength > 1;
});

/** Does what `res.end(body)` does. It is only for a response whose `end` no middleware has patched. */
export function endInOneWrite(res: ServerResponse, body: string): void {
  if (!canEndInOneWrite() || res.strictContentLength) return void res.end(body);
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
