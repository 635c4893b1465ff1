// Response validators and loggers replace `res.json` or `res.send`, and expect every body to pass through them.
import { abandonBody } from '../binding/body/abandon-body';
import type { Exchange } from '../chain/exchange';
import { HttpResponse } from '../message/http-response';
import { JSON_TYPE } from '../message/media-types';

const { json, send } = HttpResponse.prototype;

export function isWrapped(res: HttpResponse): boolean {
  return (res.json !== json || res.send !== send) && !res.headersSent;
}

/** `res.json` gets a copy of the data as the client would read it, so no wrapper sees or changes what a rule hides. */
export function sendThroughWrappers(exchange: Exchange, body: string | Uint8Array, type: string): void {
  const { req, res } = exchange;
  if (res.statusCode >= 400) abandonBody(req, res);
  // A wrapper may answer later than it returns.
  exchange.answering = true;
  if (type === JSON_TYPE && res.json !== json) return void res.json(JSON.parse(body as string));
  if (!res.hasHeader('content-type')) res.setHeader('Content-Type', type);
  res.send(body);
}
