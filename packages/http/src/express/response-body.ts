import { BYTES_TYPE, HTML_TYPE, JSON_TYPE, SCRIPT_TYPE } from '../formats/media-types';
import { libraries } from '../libraries/on-demand';
import { endWithBody } from '../protocol/single-response';
import type { EtagFunction } from './host-app';
import type { HttpResponse } from './http-response';

const ALREADY_UTF8 = /^[a-z]+\/[a-z+.-]+; charset=utf-8$/;

export function sendBody(res: HttpResponse, body: unknown): void {
  if (typeof body === 'string') {
    const type = res.getHeader('content-type');
    if (typeof type !== 'string') res.setHeader('Content-Type', HTML_TYPE);
    else if (!ALREADY_UTF8.test(type)) res.setHeader('Content-Type', withUtf8(type));
    finish(res, body);
  } else if (ArrayBuffer.isView(body)) {
    if (!res.getHeader('content-type')) res.setHeader('Content-Type', BYTES_TYPE);
    finish(res, Buffer.from(body.buffer, body.byteOffset, body.byteLength));
  } else if (body === undefined || body === null) {
    finish(res, body === null ? '' : undefined);
  } else if (typeof body === 'function' || typeof body === 'symbol') {
    throw new TypeError(`res.send() cannot send a ${typeof body}.`);
  } else {
    res.json(body);
  }
}

export function sendJson(res: HttpResponse, value: unknown): void {
  const json = stringify(res, value);
  if (!res.getHeader('content-type')) res.setHeader('Content-Type', JSON_TYPE);
  res.send(json);
}

export function sendJsonp(res: HttpResponse, value: unknown): void {
  const json = stringify(res, value);
  const [requested] = [res.req.query[res.app.settings['jsonp callback name'] as string]].flat();
  const isCall = typeof requested === 'string' && requested !== '';
  if (isCall || !res.getHeader('content-type')) {
    res.setHeader('X-Content-Type-Options', 'nosniff');
    res.setHeader('Content-Type', isCall ? SCRIPT_TYPE : JSON_TYPE);
  }
  if (!isCall) return void res.send(json);

  const callee = requested.replace(/[^\w$.[\]]/g, '');
  const argument = json?.replace(/[\u2028\u2029]/g, unicodeEscape) ?? '';
  // The leading comment stops the client from choosing the first bytes. Otherwise a browser plug-in could mistake the
  // response for its own format.
  res.send(`/**/ typeof ${callee} === 'function' && ${callee}(${argument});`);
}

function finish(res: HttpResponse, body: string | Buffer | undefined): void {
  if (body !== undefined) describeBody(res, body);
  if (res.req.fresh) res.statusCode = 304;

  const status = res.statusCode;
  if (status === 204 || status === 304) {
    for (const name of ['content-type', 'content-length', 'transfer-encoding']) res.removeHeader(name);
    endWithBody(res);
  } else if (status === 205) {
    res.setHeader('Content-Length', '0');
    res.removeHeader('transfer-encoding');
    endWithBody(res);
  } else {
    endWithBody(res, res.req.method === 'HEAD' ? undefined : body);
  }
}

function describeBody(res: HttpResponse, body: string | Buffer): void {
  if (!res.getHeader('transfer-encoding')) res.setHeader('Content-Length', String(Buffer.byteLength(body)));
  const etagOf = res.app.settings['etag fn'] as EtagFunction | undefined;
  const etag = etagOf && !res.getHeader('etag') && etagOf(typeof body === 'string' ? Buffer.from(body) : body);
  if (etag) res.setHeader('ETag', etag);
}

function withUtf8(header: string): string {
  const { parse, format } = libraries.contentType();
  const { type, parameters } = parse(header);
  return format({ type, parameters: { ...parameters, charset: 'utf-8' } });
}

function stringify({ app: { settings } }: HttpResponse, value: unknown): string | undefined {
  const replacer = settings['json replacer'] as string[] | undefined;
  const json = JSON.stringify(value, replacer, settings['json spaces'] as number | undefined) as string | undefined;
  return settings['json escape'] ? json?.replace(/[<>&]/g, unicodeEscape) : json;
}

function unicodeEscape(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
