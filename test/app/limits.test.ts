import { createHook } from 'node:async_hooks';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { BodyOptions, Controller, forward, Get, mount, Post, Req, route, Timeout } from 'tramline';
import { echo } from '../support/routes';
import { gate, openSocket, serve, until } from '../support/serve';

// The limits on bodies are tested with the bodies. Each time here leaves room for a busy machine.
const LIMIT = 1500;
const UNDER = 700;

const POST =
  'POST / HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Type: application/json\r\nContent-Length: 2\r\n\r\n';

test('headersMs: headers that come in time are served, and late ones get 408', async () => {
  const { port } = await serve({ limits: { headersMs: LIMIT }, controllers: [echo('/')] });
  const [timely, late] = [1, 2].map(() => openSocket(port, 'GET / HTTP/1.1\r\nHost: a\r\n'));
  await sleep(UNDER);
  timely.socket.write('Connection: close\r\n\r\n');
  expect(await timely.closed).toMatch(/^HTTP\/1.1 200/);
  expect(await late.closed).toMatch(/^HTTP\/1.1 408[^]*problem\+json[^]*too long to arrive/);
});

test('requestMs: a body that comes in time is served, and a late one gets 408', async () => {
  const { port } = await serve({ limits: { requestMs: LIMIT }, controllers: [echo('/', 'POST')] });
  const [timely, late] = [1, 2].map(() => openSocket(port, `${POST}{`));
  await sleep(UNDER);
  timely.socket.write('}');
  expect(await timely.closed).toMatch(/^HTTP\/1.1 200/);
  expect(await late.closed).toMatch(/^HTTP\/1.1 408/);
});

test('keepAliveMs: a connection is used again in time, and closed after it', async () => {
  const { port } = await serve({ limits: { keepAliveMs: LIMIT }, controllers: [echo('/')] });
  const request = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';
  const client = openSocket(port, request);
  await sleep(UNDER);
  client.socket.write(request);
  expect((await client.closed).match(/HTTP\/1.1 200/g)).toHaveLength(2);
});

test('the defaults are those of the manual', async () => {
  const { app } = await serve({});
  expect(app.server).toMatchObject({ headersTimeout: 20_000, requestTimeout: 300_000, keepAliveTimeout: 72_000 });
});

test('forwards: 10 are followed, and the 11th is a 500 that names the loop in the log', async () => {
  const hop = route('GET', '/hop/:left', ({ params }) =>
    params.left === '0' ? 'arrived' : forward(`/hop/${Number(params.left) - 1}`),
  );
  const { http, logs } = await serve({ controllers: [hop] });
  await http.get('/hop/10').expect('arrived');
  expect((await http.get('/hop/11').expect(500)).text).not.toContain('/hop');
  expect(logs[0].err.message).toContain('/hop/11 → /hop/10 → /hop/9');
});

test('a mount that rewrites for ever is stopped by the same limit', async () => {
  const deeper = (req, _res, next) => ((req.url = `/x${req.url}`), next());
  let count = 0;
  const renumber = mount('/n', (req, _res, next) => ((req.url = `/${++count}`), next()));
  const { http } = await serve({ middleware: [mount('/n/:id', deeper), renumber], limits: { forwards: 1 } });
  await http.get('/n/0').expect(500);
});

describe('handlerMs', () => {
  test('a handler that answers in time is served; a late one gets 503, an aborted signal and a log line', async () => {
    const aborted = gate<string>();
    const controllers = [
      route('GET', '/timely', () => sleep(UNDER, 'in time')),
      route('GET', '/late', async function report({ signal }) {
        await new Promise((resolve) => signal.addEventListener('abort', resolve));
        aborted.open(signal.reason.name);
      }),
    ];
    const { http, logs } = await serve({ limits: { handlerMs: LIMIT }, controllers });
    const [, { body }] = await Promise.all([http.get('/timely').expect('in time'), http.get('/late').expect(503)]);
    expect(await aborted.opened).toBe('TimeoutError');
    expect(logs).toEqual([
      expect.objectContaining({
        level: 'error',
        requestId: body.requestId,
        message: expect.stringContaining('stalled in handler report'),
      }),
    ]);
  });

  test('a forgotten next() is named, and a later one runs nothing', async () => {
    const late = gate<() => void>();
    const handler = jest.fn();
    const forgetful = (_req, _res, next) => late.open(next);
    const { http, logs } = await serve({
      limits: { handlerMs: 20 },
      middleware: [forgetful],
      controllers: [route('GET', '/', handler)],
    });
    await http.get('/').expect(503);
    (await late.opened)();
    expect(logs.map(({ message }) => message)).toEqual([
      'No answer after 20 ms: stalled in middleware forgetful. Does it call next()?',
    ]);
    expect(handler).not.toHaveBeenCalled();
  });

  test.each(['guard', 'resolver', 'interceptor', 'filter'])('a stalled %s is named', async (role) => {
    const stall = () => new Promise(() => {});
    const options = {
      guard: { guards: [stall] },
      resolver: { params: { id: stall } },
      interceptor: {
        interceptors: [Object.defineProperty((_ctx, next) => next().then(stall), 'name', { value: 'stall' })],
      },
      filter: { guards: [() => false], filters: [stall] },
    }[role];
    const { http, logs } = await serve({ limits: { handlerMs: 20 }, controllers: [echo('/:id', 'GET', options)] });
    await http.get('/1').expect(503);
    expect(logs[0].step).toBe(`${role} stall`);
  });

  test('@Timeout shortens or lifts it, also on the route that a request is forwarded to', async () => {
    @Controller()
    class Paced {
      @Get('/short') @Timeout(20) short() {
        return sleep(UNDER, 'late');
      }
      @Get('/long') @Timeout(Infinity) long() {
        return sleep(LIMIT + 200, 'at last');
      }
      @Get('/via') via() {
        return sleep(5, forward('/long'));
      }
    }
    const { http } = await serve({ limits: { handlerMs: LIMIT }, controllers: [Paced] });
    await Promise.all([
      http.get('/short').expect(503),
      http.get('/long').expect('at last'),
      http.get('/via').expect('at last'),
    ]);
  });

  test('the time that the body takes does not count, whoever reads it, and the clock runs again after it', async () => {
    @Controller()
    class Reading {
      @Post() parsed() {
        return 'parsed';
      }
      @Post('/own') @BodyOptions({ parse: false }) own(@Req() req) {
        return text(req);
      }
      @Post('/stuck') stuck() {
        return new Promise(() => {});
      }
    }
    const { port } = await serve({ limits: { handlerMs: 300 }, controllers: [Reading] });
    const clients = ['/', '/own', '/stuck'].map((path) => openSocket(port, `${POST.replace('/', path)}{`));
    await sleep(UNDER);
    expect(clients.map(({ received }) => received())).toEqual(['', '', '']);
    for (const { socket } of clients) socket.write('}');
    expect((await Promise.all(clients.map(({ closed }) => closed))).map((answer) => answer.slice(9, 12))).toEqual([
      '200',
      '200',
      '503',
    ]);
  });

  test('an answer that has started may take longer', async () => {
    const streaming = route('GET', '/', async ({ res }) => {
      res.write('a');
      await sleep(100);
      res.end('b');
    });
    const { url } = await serve({ limits: { handlerMs: 20 }, controllers: [streaming] });
    expect(await (await fetch(url)).text()).toBe('ab');
  });

  test('it costs no timer unless a route really waits', async () => {
    const controllers = [
      route('GET', '/sync', () => 'ok'),
      route('GET', '/settled', async () => 'ok'),
      route('GET', '/waits', () => sleep(5, 'ok')),
    ];
    const { port } = await serve({ limits: { handlerMs: 54_321 }, controllers });
    let timers = 0;
    const hook = createHook({
      init: (_id, type, _trigger, timer: any) =>
        void (timers += Number(type === 'Timeout' && timer._idleTimeout > 50_000 && timer._idleTimeout <= 54_321)),
    }).enable();
    const counts = [];
    for (const path of ['/sync', '/settled', '/waits']) {
      const client = openSocket(port, `GET ${path} HTTP/1.1\r\nHost: a\r\n\r\n`);
      await until(() => client.received().endsWith('ok'));
      counts.push(timers);
    }
    hook.disable();
    expect(counts).toEqual([0, 0, 1]);
  });
});
