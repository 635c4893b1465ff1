import { HttpResponse } from '@tramline/http';
import { weakEtag } from '../express/weak-etag';

const { json, send } = HttpResponse.prototype;

/** Whether `res.json` would only add its three headers: no middleware has wrapped it, and nothing is set otherwise. */
export function takesPlainJson(res: HttpResponse): boolean {
  if (res.json !== json || res.send !== send) return false;
  const { settings } = res.app;
  const { headers } = res.req;
  return (
    (res.statusCode === 200 || res.statusCode === 201) &&
    settings['etag fn'] === weakEtag &&
    !(settings['json replacer'] || settings['json spaces'] || settings['json escape']) &&
    !(headers['if-none-match'] || headers['if-modified-since']) &&
    !(res.hasHeader('content-type') || res.hasHeader('etag') || res.hasHeader('transfer-encoding')) &&
    !res.headersSent &&
    res.req.method !== 'HEAD'
  );
}

/** What `res.json` does in that case, without its copy of the body and its search through the headers. */
export function sendPlainJson(res: HttpResponse, value: object): HttpResponse {
  const text = JSON.stringify(value) as string | undefined;
  if (text === undefined) return res.json();
  const length = Buffer.byteLength(text);
  res.setHeader('Content-Type', 'application/json; charset=utf-8');
  res.setHeader('Content-Length', String(length));
  res.setHeader('ETag', weakEtag(text, length));
  res.end(text);
  return res;
}
