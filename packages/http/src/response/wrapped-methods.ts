// Response validators and loggers replace `res.json` or `res.send`, and expect every body to pass through them.
import type { ActiveRequest } from '../chain/stage';
import { HttpResponse } from '../express/http-response';
import { JSON_TYPE } from '../formats/media-types';
import { abandonBody } from '../protocol/abandon-body';

const { json, send } = HttpResponse.prototype;

export function isWrapped(res: HttpResponse): boolean {
  return (res.json !== json || res.send !== send) && !res.headersSent;
}

/** `res.json` gets a copy of the data as the client would read it, so no wrapper sees or changes what a rule hides. */
export function sendThroughWrappers(request: ActiveRequest, body: string | Uint8Array, type: string): void {
  const { req, res } = request;
  if (res.statusCode >= 400) abandonBody(req, res);
  // A wrapper may respond later than it returns.
  request.state.beginResponse();
  if (type === JSON_TYPE && res.json !== json) return void res.json(JSON.parse(body as string));
  if (!res.hasHeader('content-type')) res.setHeader('Content-Type', type);
  res.send(body);
}
