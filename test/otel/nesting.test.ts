import { context, propagation, SpanKind } from '@opentelemetry/api';
import { Router } from 'express';
import { setTimeout as sleep } from 'node:timers/promises';
import { Body, Controller, forward, mount, Post, route, Unchecked } from 'tramline';
import { otel } from 'tramline/otel';
import { Every, schedule } from 'tramline/schedule';
import { run } from '../support/outside';
import { gate, openSocket, serve, until } from '../support/serve';
import { lineages, serveTraced, spanNamed, spans, tracer } from './sdk';

const work = (name: string) => tracer.startSpan(name).end();

test('steps follow each other under the request, across a late body and an await, on a shared connection', async () => {
  @Controller('/orders/:id')
  class Orders {
    @Post() async place(@Body(Unchecked) order: unknown) {
      await sleep(1);
      work('insert');
      return order;
    }
  }
  const now = (_req, _res, next) => next();
  const later = (_req, _res, next) => setTimeout(() => next(work('session')), 1);
  const signedIn = async () => (await sleep(1), work('token'), true);
  const find = () => 1;
  const outer = async (_ctx, next) => (await sleep(1), next());
  const inner = (_ctx, next) => next();
  const audit = () => {};
  const { port } = await serveTraced({
    middleware: [now, later],
    guards: [signedIn],
    params: { id: find },
    interceptors: [outer, inner],
    finalizers: [audit],
    controllers: [Orders],
  });

  const { socket } = openSocket(port);
  for (const count of [1, 2]) {
    const named = (name: string) => spans().filter((span) => span.name === name).length === count;
    socket.write('POST /orders/7 HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: 2\r\n\r\n{');
    // A middleware's span ends at its next(), and does not wait for the body.
    await until(() => named('middleware later'));
    socket.write('}');
    await until(() => named('finalizer audit') && named('POST /orders/:id'));
  }

  const traces = [...new Set(spans().map((span) => span.spanContext().traceId))];
  expect(traces).toHaveLength(2);
  for (const id of traces) {
    expect(lineages(spans().filter((span) => span.spanContext().traceId === id))).toEqual(
      [
        '',
        ' > finalizer audit',
        ' > guard signedIn',
        ' > guard signedIn > token',
        ' > interceptor outer',
        ' > interceptor outer > interceptor inner',
        ' > interceptor outer > interceptor inner > handler Orders.place',
        ' > interceptor outer > interceptor inner > handler Orders.place > insert',
        ' > middleware later',
        ' > middleware later > session',
        ' > middleware now',
        ' > resolver find',
      ].map((rest) => `POST /orders/:id${rest}`),
    );
  }
  const ended = spans().map(({ name }) => name);
  expect(ended.indexOf('insert')).toBeLessThan(ended.indexOf('handler Orders.place'));
  expect(spanNamed('POST /orders/:id')).toMatchObject({
    kind: SpanKind.SERVER,
    attributes: { 'http.route': '/orders/:id', 'http.response.status_code': 200, 'url.path': '/orders/7' },
  });
});

test("requests that overlap keep their own traces, which go on from the caller's", async () => {
  const both = gate();
  let arrived = 0;
  const wait = async (ctx) => {
    if (++arrived === 2) both.open();
    await both.opened;
    work(`${ctx.params.id} for ${propagation.getBaggage(context.active())?.getEntry('user')?.value}`);
  };
  const { http } = await serveTraced({ controllers: [route('GET', '/:id', wait)] });
  const send = (id: string) =>
    http.get(`/${id}`).set({ traceparent: `00-${id.repeat(32)}-${id.repeat(16)}-01`, baggage: `user=${id}` });
  await Promise.all([send('a'), send('b')]);
  for (const id of 'ab') expect(spanNamed(`${id} for ${id}`).spanContext().traceId).toBe(id.repeat(32));
});

test("a span that middleware enters holds the later steps, and a query builder runs in its handler's", async () => {
  const tenant = (_req, _res, next) => tracer.startActiveSpan('tenant', (span) => (next(), span.end()));
  const list = () => ({ then: (resolve) => resolve(work('select')) });
  const { http } = await serveTraced({ middleware: [tenant], controllers: [route('GET', '/', list)] });
  await http.get('/');
  await until(() => spanNamed('GET /'));
  expect(lineages()).toContain('GET / > middleware tenant > tenant > handler list > select');
});

test('the name follows a forward, a mount answers within its span, and an unknown path stays out of the name', async () => {
  const [old, show] = [() => forward('/new/1'), () => 'ok'];
  const router = Router().get('/a', (_req, res) => void res.send('ok'));
  const { http } = await serveTraced({
    controllers: [route('GET', '/old', old), route('GET', '/new/:id', show), mount('/legacy', router)],
  });
  for (const path of ['/old', '/legacy/a', '/nope']) await http.get(path);
  await until(() => spans().filter(({ kind }) => kind === SpanKind.SERVER).length === 3);
  expect(lineages()).toEqual([
    'GET',
    expect.stringMatching(/^GET \/legacy\S*$/),
    expect.stringMatching(/^GET \/legacy\S* > middleware router$/),
    'GET /new/:id',
    expect.stringMatching(/^GET \/new\/:id > handler/),
    expect.stringMatching(/^GET \/new\/:id > handler/),
  ]);
});

test('each app traces only its own requests, and a span around the boot is the parent of nothing later', async () => {
  class Job {
    @Every(5) run() {
      work('poll');
    }
  }
  const controllers = [route('GET', '/', function home() {})];
  const first = await tracer.startActiveSpan('boot', (span) =>
    serveTraced({ plugins: [schedule()], providers: [Job], controllers }).finally(() => span.end()),
  );
  const others = [await serve({ plugins: [otel()], controllers }), await serve({ controllers })];
  await until(() => spanNamed('call Job.run'));
  for (const { http } of [first, ...others]) await http.get('/');
  for (const { app } of [first, ...others]) await app.close();

  const all = lineages();
  expect(all.filter((path) => path.includes('GET'))).toEqual([
    'GET /',
    'GET /',
    'GET / > handler home',
    'GET / > handler home',
  ]);
  expect([...new Set(all.filter((path) => !path.includes('GET')))]).toEqual([
    'boot',
    'call Job.run',
    'call Job.run > poll',
  ]);
});

test('with the HTTP instrumentation, its span is named and is the parent, and there is no second one', async () => {
  const output = await run(__dirname, process.execPath, ['fixtures/instrumented.js']);
  expect(JSON.parse(output)).toEqual([
    { name: 'handler insert', parent: 'POST /users/:id', by: 'tramline', events: [] },
    { name: 'POST /users/:id', route: '/users/:id', by: '@opentelemetry/instrumentation-http', events: [] },
    { name: 'handler crash', parent: 'GET /crash', by: 'tramline', events: ['exception'] },
    { name: 'GET /crash', route: '/crash', by: '@opentelemetry/instrumentation-http', events: ['exception'] },
  ]);
});
