import { AsyncLocalStorage } from 'node:async_hooks';
import { Agent, request } from 'node:http';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import {
  All,
  Body,
  BodyOptions,
  bodyParser,
  Controller,
  createParamDecorator,
  Ctx,
  forward,
  Inject,
  Injectable,
  mount,
  Post,
  RawBody,
  ResolveParam,
  route,
  sse,
  Timeout,
  Unchecked,
  UploadedFile,
  UseGuards,
  UseInterceptors,
  UseMiddleware,
  When,
  Context,
  type AppOptions,
} from 'tramline';
import { fieldPart, filePart, multipart, MULTIPART_TYPE } from '../bodies/multipart';
import { openSocket, serve, until } from '../support/serve';

const tenants = new AsyncLocalStorage<string>();
let seen: { step: string; sent: unknown; stored: unknown }[];
beforeEach(() => (seen = []));

/** Notes the tenant that the request names, beside the one in the store. */
const see = (step: string, { req }) => seen.push({ step, sent: req.headers.tenant, stored: tenants.getStore() }) > 0;
const stepsOf = (tenant: string) => seen.filter(({ sent }) => sent === tenant).map(({ step }) => step);
const strays = () => seen.filter(({ sent, stored }) => sent !== stored);

const Seen = createParamDecorator(async (ctx) => see('parameter', ctx));

@Injectable({ scope: 'request' })
class Scoped {
  constructor(private readonly ctx: Context) {}
  onStop() {
    see('onStop', this.ctx);
  }
}

@Controller('/:id')
@When((ctx) => see('condition', ctx))
@UseMiddleware((req, _res, next) => (see('middleware', { req }), setImmediate(next)))
@UseGuards(async (ctx) => see('guard', ctx))
@ResolveParam('id', async (_id, ctx) => see('resolver', ctx))
@UseInterceptors((ctx, next) => (see('interceptor', ctx), next()))
@BodyOptions({ accept: ['json', 'form', 'text'], limit: 1000 })
class Steps {
  @Post('/body') body(
    @Ctx() ctx: Context,
    @Body(Unchecked) _: unknown,
    @Seen() _seen: true,
    @Inject() _scoped: Scoped,
  ) {
    return see('handler', ctx);
  }
  @Post('/raw') raw(@Ctx() ctx: Context, @RawBody() _: Buffer) {
    return see('handler', ctx);
  }
  @Post('/upload') upload(@Ctx() ctx: Context, @UploadedFile('photo', { maxSize: 10 }) _: UploadedFile) {
    return see('handler', ctx);
  }
  @Post('/forward') forward() {
    return forward('/1/body');
  }
  @Post('/fail') async fail() {
    throw new Error('Failed.');
  }
  @Post('/stall') @Timeout(20) stall(@Ctx() ctx: Context) {
    return new Promise<void>((resolve) => ctx.signal.addEventListener('abort', () => (see('signal', ctx), resolve())));
  }
  @Post('/stream') stream(@Ctx() ctx: Context) {
    return Readable.from(chunks(ctx, 3));
  }
  @Post('/events') events(@Ctx() ctx: Context) {
    return sse(chunks(ctx, 3));
  }
  @All('/endless') endless(@Ctx() ctx: Context) {
    return sse(chunks(ctx, 10_000));
  }
  @Post('/file') file(@Ctx() ctx: Context) {
    ctx.res.sendFile(__filename, () => see('callback', ctx));
  }
}

async function* chunks(ctx: Context, count: number) {
  try {
    for (let index = 0; index < count; index++) {
      see('source', ctx);
      yield 'x'.repeat(100_000);
    }
  } finally {
    see('source closes', ctx);
  }
}

const run = (req, _res, next) => tenants.run(req.headers.tenant, next);
const WAYS_IN: Record<string, AppOptions['middleware']> = {
  'run()': [run],
  'run() after a wait': [(req, res, next) => void setTimeout(() => run(req, res, next), 1)],
  'enterWith()': [(req, _res, next) => (tenants.enterWith(req.headers.tenant as string), next())],
  'run() before bodyParser()': [run, bodyParser()],
  'run() in a mount': [mount('/', run)],
};

const serveSteps = (middleware: AppOptions['middleware'] = [run]) =>
  serve({
    middleware,
    controllers: [Steps],
    filters: [(error, ctx) => (see('filter', ctx), Promise.reject(error))],
    finalizers: [(ctx) => see('finalizer', ctx)],
  });

const JSON_TYPE = { 'content-type': 'application/json' };
const upload = (content: string) => multipart(fieldPart('a', '1'), filePart('photo', 'a.png', content));
const BEFORE = ['condition', 'middleware', 'guard', 'resolver', 'interceptor'];
const WHOLE = [...BEFORE, 'parameter', 'handler', 'onStop'];

const REQUESTS: [
  name: string,
  path: string,
  headers: object,
  body: string | Buffer,
  status: number,
  steps: string[],
][] = [
  ['JSON', 'body', JSON_TYPE, '{"a":1}', 200, WHOLE],
  ['a form', 'body', { 'content-type': 'application/x-www-form-urlencoded' }, 'a=1', 200, WHOLE],
  ['text', 'body', { 'content-type': 'text/plain' }, 'a', 200, WHOLE],
  ['gzip', 'body', { ...JSON_TYPE, 'content-encoding': 'gzip' }, gzipSync('{"a":1}'), 200, WHOLE],
  ['bytes', 'raw', { 'content-type': 'image/png' }, 'a', 200, [...BEFORE, 'handler']],
  ['an upload', 'upload', { 'content-type': MULTIPART_TYPE }, upload('png'), 200, [...BEFORE, 'handler']],
  ['a refused upload', 'upload', { 'content-type': MULTIPART_TYPE }, upload('x'.repeat(20)), 413, ['guard', 'filter']],
  ['bad JSON', 'body', JSON_TYPE, '{"a"', 400, ['filter']],
  ['bad gzip', 'body', { ...JSON_TYPE, 'content-encoding': 'gzip' }, 'no gzip', 400, ['filter']],
  ['too much', 'body', JSON_TYPE, ' '.repeat(2000), 413, ['filter']],
  ['a forward', 'forward', JSON_TYPE, '{}', 200, WHOLE],
  ['an error', 'fail', JSON_TYPE, '{}', 500, [...BEFORE, 'filter']],
  ['a deadline', 'stall', JSON_TYPE, '{}', 503, ['filter']],
  ['a stream', 'stream', JSON_TYPE, '{}', 200, ['source', 'source closes']],
  ['events', 'events', JSON_TYPE, '{}', 200, ['source', 'source closes']],
  ['a file', 'file', JSON_TYPE, '{}', 200, ['callback']],
];

describe.each(Object.entries(WAYS_IN))('a store that middleware enters with %s', (_, middleware) => {
  test("is its own request's in every later step, with many tenants on a few connections", async () => {
    const { port } = await serveSteps(middleware);
    const agent = new Agent({ keepAlive: true, maxSockets: 4 });
    const send = (tenant: string, path: string, headers: object, body: string | Buffer, isLate: boolean) =>
      new Promise((resolve, reject) => {
        const options = {
          agent,
          port,
          host: '127.0.0.1',
          method: 'POST',
          path: `/1/${path}`,
          headers: { ...headers, tenant },
        };
        const req = request(options, (res) => res.resume().on('end', () => resolve(res.statusCode))).on(
          'error',
          reject,
        );
        if (!isLate) return void req.end(body);
        req.flushHeaders();
        req.once('socket', () => setTimeout(() => req.end(body), 5));
      });

    const all = REQUESTS.flatMap(([name, ...rest]) => [
      [name, false, ...rest] as const,
      [`${name}, late`, true, ...rest] as const,
    ]);
    const statuses = await Promise.all(
      all.map(([name, isLate, path, headers, body]) => send(name, path, headers, body, isLate)),
    );
    agent.destroy();
    expect(statuses).toEqual(all.map((each) => each[5]));
    await until(() =>
      all.every(([name, , , , , , steps]) => [...steps, 'finalizer'].every((step) => stepsOf(name).includes(step))),
    );
    expect(strays()).toEqual([]);
  });
});

test('the store is there when the client leaves, and when the app closes', async () => {
  const { app, port } = await serveSteps();
  const open = (tenant: string) =>
    openSocket(port, `GET /1/endless HTTP/1.1\r\nHost: a\r\nTenant: ${tenant}\r\n\r\n`).socket.pause();
  const [leaving, staying] = [open('leaves'), open('stays')];
  await until(() => stepsOf('leaves').includes('source') && stepsOf('stays').includes('source'));
  leaving.destroy();
  await until(() => stepsOf('leaves').includes('source closes'));
  const closing = tenants.run('the one who closes', () => app.close());
  staying.resume();
  await closing;
  expect(stepsOf('stays')).toEqual(expect.arrayContaining(['source closes', 'finalizer']));
  expect(strays()).toEqual([]);
});

test('a store that a guard enters reaches an upload and the finalizers, and not the next request on the connection', async () => {
  @Controller()
  @UseGuards(({ req }) => (req.headers.tenant && tenants.enterWith(req.headers.tenant as string), true))
  class Photos {
    @Post() add(@Ctx() ctx: Context, @UploadedFile('photo') _: UploadedFile) {
      return see('handler', ctx);
    }
  }
  const { port } = await serve({ controllers: [Photos], finalizers: [(ctx) => see('finalizer', ctx)] });
  const body = upload('png');
  const post = (header: string) =>
    `POST / HTTP/1.1\r\nHost: a\r\n${header}\r\nContent-Type: ${MULTIPART_TYPE}\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
  const { socket, closed } = openSocket(port, post('Tenant: first'));
  await until(() => seen.length === 2);
  await sleep(5);
  socket.write(post('Connection: close'));
  await closed;
  await until(() => seen.length === 4);
  expect(seen.map(({ stored }) => stored)).toEqual(['first', 'first', undefined, undefined]);
});

test('a request-scoped class that injects Context may be first reached by ctx.resolve()', async () => {
  @Injectable({ scope: 'request' })
  class Who {
    constructor(readonly ctx: Context) {}
  }
  const { url } = await serve({
    controllers: [route('GET', '/', async (ctx) => (await sleep(5), ctx.resolve(Who).ctx.query.name))],
  });
  const names = ['a', 'b', 'c'];
  expect(await Promise.all(names.map(async (name) => (await fetch(`${url}/?name=${name}`)).text()))).toEqual(names);
});
