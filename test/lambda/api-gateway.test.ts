import compression from 'compression';
import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import serverless from 'serverless-http';
import {
  Body,
  Controller,
  Cookie,
  file,
  Get,
  Injectable,
  Ip,
  Post,
  Query,
  RawBody,
  route,
  sse,
  Unchecked,
  UploadedFile,
  type AppOptions,
  type Context,
  type StoredFile,
} from 'tramline';
import { boot } from '../support/serve';
import { EVENTS, responseOf, type Call } from './events';

const bytes = Buffer.concat([Buffer.from('\r\n\r\n'), randomBytes(70_000)]);
const JSON_TYPE = { 'content-type': 'application/json' };

@Controller()
class Echo {
  @Get('/client') client(
    @Query('tag', [String]) tags: string[],
    @Cookie('a') a: string,
    @Cookie('b') b: string,
    @Ip() ip: string,
  ) {
    return { tags, a, b, ip };
  }

  @Post('/json') json(@Body(Unchecked, { required: false }) body: unknown) {
    return { body };
  }

  @Post('/required') required(@Body(Unchecked) _body: unknown) {}

  @Post('/raw') raw(@RawBody() body: Buffer) {
    return body;
  }

  @Post('/upload') upload(@UploadedFile('photo') photo: StoredFile) {
    return { path: photo.path, isWhole: readFileSync(photo.path).equals(bytes) };
  }
}

describe.each(['v1', 'v2'] as const)('API Gateway %s', (version) => {
  async function lambda(options: AppOptions) {
    const { app, logs } = await boot(options);
    const handler = serverless(app.handler, { binary: ['application/octet-stream'] });
    return { logs, invoke: async (call: Call) => responseOf(await handler(EVENTS[version](call), {})) };
  }
  const answer = async (handler: (ctx: Context) => unknown, options: AppOptions = {}, call: Partial<Call> = {}) =>
    (await lambda({ controllers: [route('GET', '/', handler)], ...options })).invoke({ path: '/', ...call });

  test('the query, the cookies and the address arrive', async () => {
    const { invoke } = await lambda({ controllers: [Echo] });
    const { text } = await invoke({
      path: '/client',
      query: [
        ['tag', 'é'],
        ['tag', 'a b'],
      ],
      cookies: ['a=1', 'b=2'],
    });
    expect(JSON.parse(text)).toEqual({ tags: ['é', 'a b'], a: '1', b: '2', ip: '203.0.113.7' });
  });

  test('JSON arrives as text or in base64, and an empty body is no body', async () => {
    const { invoke } = await lambda({ controllers: [Echo], limits: { body: 20 } });
    const post = (path: string, body?: Call['body']) => invoke({ method: 'POST', path, headers: JSON_TYPE, body });
    for (const body of ['["é"]', Buffer.from('["é"]')]) expect((await post('/json', body)).text).toBe('{"body":["é"]}');
    expect((await post('/json')).text).toBe('{}');
    expect((await post('/required')).status).toBe(400);
    expect((await post('/json', '{')).status).toBe(400);
    expect((await post('/json', `"${'a'.repeat(30)}"`)).status).toBe(413);
  });

  test('bytes go both ways, and an upload is removed before the invocation returns', async () => {
    const { invoke } = await lambda({ controllers: [Echo] });
    const raw = await invoke({ method: 'POST', path: '/raw', headers: { 'content-type': 'image/png' }, body: bytes });
    expect(raw.bytes.equals(bytes)).toBe(true);

    const form = new FormData();
    form.set('photo', new Blob([bytes]), 'photo.png');
    const encoded = new Response(form);
    const [headers, body] = [Object.fromEntries(encoded.headers), Buffer.from(await encoded.arrayBuffer())];
    const stored = JSON.parse((await invoke({ method: 'POST', path: '/upload', headers, body })).text);
    expect([stored.isWhole, existsSync(stored.path)]).toEqual([true, false]);
  });

  test('a stream, a file, events and a compressed body come whole', async () => {
    expect((await answer(() => Readable.from([bytes, bytes]))).bytes.equals(Buffer.concat([bytes, bytes]))).toBe(true);
    expect((await answer(({ res }) => pipeline(Readable.from(['a', 'b']), res))).text).toBe('ab');
    expect((await answer(() => file('events.ts', { root: __dirname }))).text).toContain('export const EVENTS');
    expect((await answer(() => sse(Readable.from(['a', 'b'])))).text).toBe('data: a\n\ndata: b\n\n');
    const options = { middleware: [compression({ threshold: 0 })] };
    const zipped = await answer(() => 'text', options, { headers: { 'accept-encoding': 'gzip' } });
    expect(String(gunzipSync(zipped.bytes))).toBe('text');
  });

  test.each<[string, (ctx: Context) => unknown]>([
    ['res.cookie', async ({ res }) => res.cookie('a', '1', { path: '' }).cookie('b', '2', { path: '' }).json({})],
    ['res.writeHead', ({ res }) => res.writeHead(200, { 'set-cookie': ['a=1', 'b=2'] }).end()],
  ])('several cookies from %s stay apart', async (_, handler) => {
    expect(await answer(handler)).toMatchObject({ status: 200, cookies: ['a=1', 'b=2'] });
  });

  test('no result is 204, and a handler that is late is 503', async () => {
    expect(await answer(() => {})).toMatchObject({ status: 204, text: '' });
    const waiting = ({ signal }: Context) => sleep(60_000, undefined, { signal });
    expect((await answer(waiting, { limits: { handlerMs: 10 } })).status).toBe(503);
  });

  test.each<[string, number, () => unknown]>([
    ['at once', 200, () => 'a'],
    ['later', 200, () => sleep(5, 'a')],
    ['with a stream', 200, () => Readable.from(['a'])],
    ['with an error', 500, () => JSON.parse('{')],
  ])('finalizers and providers are done when a handler that answers %s returns', async (_, status, handler) => {
    const done: unknown[] = [];
    @Injectable({ scope: 'request' })
    class Transaction {
      onStop = async () => done.push(await sleep(5, 'stopped'));
    }
    const finalizers: AppOptions['finalizers'] = [
      (_ctx, outcome) => done.push([outcome.status, outcome.aborted]),
      async () => done.push(await sleep(20, 'flushed')),
    ];
    await answer((ctx) => (ctx.resolve(Transaction), handler()), { finalizers });
    expect(done).toEqual([[status, false], 'flushed', 'stopped']);
  });

  test('a stream that breaks fails the invocation, and is not passed off as whole', async () => {
    async function* broken() {
      yield 'a';
      throw new Error('Broken');
    }
    const finalize = jest.fn();
    const finalizers = [(_ctx, outcome) => finalize(outcome.aborted)];
    await expect(answer(() => Readable.from(broken()), { finalizers })).rejects.toThrow('The response was cut off.');
    expect(finalize.mock.calls).toEqual([[true]]);
  });
});

test.each(['app', 'server'])('the %s can be given in place of the handler', async (part) => {
  const done: string[] = [];
  const { app } = await boot({
    controllers: [route('GET', '/', () => 'a')],
    finalizers: [async () => done.push(await sleep(5, 'flushed'))],
  });
  const result = await serverless(part === 'app' ? app : app.server)(EVENTS.v2({ path: '/' }), {});
  expect([responseOf(result).text, done]).toEqual(['a', ['flushed']]);
});
