import { request, type OutgoingHttpHeaders } from 'node:http';
import { route, type AppOptions } from 'tramline';
import { serve } from '../support/serve';

export const JSON_TYPE = 'application/json';
export const FORM_TYPE = 'application/x-www-form-urlencoded';

/** Posts exactly these bytes. A list is sent chunked, a chunk for each item. */
export function post(
  url: string,
  type: string | undefined,
  body: string | Buffer | Buffer[],
  extra: OutgoingHttpHeaders = {},
) {
  return new Promise<{ status: number; headers: Record<string, unknown>; json: any }>((resolve, reject) => {
    const headers = { ...(type && { 'content-type': type }), ...extra };
    const outgoing = request(url, { method: 'POST', headers }, (response) => {
      response.toArray().then((chunks) => {
        const text = Buffer.concat(chunks).toString();
        const isJson = response.headers['content-type']?.includes('json');
        resolve({ status: response.statusCode!, headers: response.headers, json: isJson ? JSON.parse(text) : text });
      }, reject);
    });
    outgoing.on('error', reject);
    if (!Array.isArray(body)) return void outgoing.end(body);
    outgoing.flushHeaders();
    for (const chunk of body) outgoing.write(chunk);
    outgoing.end();
  });
}

/** An app that answers with `{ body: req.body }`. */
export async function serveEcho(options: AppOptions = {}) {
  const served = await serve({ controllers: [route('POST', '/', ({ body }) => ({ body }))], ...options });
  const send = (type: string | undefined, body: string | Buffer | Buffer[], headers?: OutgoingHttpHeaders) =>
    post(served.url, type, body, headers);
  return { ...served, send };
}
