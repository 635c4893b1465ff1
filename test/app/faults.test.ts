import compression from 'compression';
import { Readable } from 'node:stream';
import { Injectable, route, type AppOptions, type Outcome } from 'tramline';
import { gate, openSocket, serve, until } from '../support/serve';

const get = (path: string) => `GET ${path} HTTP/1.1\r\nHost: a\r\n\r\n`;
const post = (length: number, body: string) =>
  `POST /ok HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: ${length}\r\n\r\n${body}`;

/** An app whose every request takes a request-scoped lease. `survived` checks what must hold after any fault. */
async function watched({ controllers = [], middleware = [], finalizers = [], ...options }: AppOptions = {}) {
  const outcomes: Outcome[] = [];
  const leases = { taken: 0, returned: 0 };
  @Injectable({ scope: 'request' })
  class Leasing {
    use(_req, _res, next) {
      leases.taken++;
      next();
    }
    onStop() {
      leases.returned++;
    }
  }
  const served = await serve({
    ...options,
    middleware: [Leasing, ...middleware],
    finalizers: [...finalizers, (_ctx, outcome) => outcomes.push(outcome)],
    controllers: [route('ALL', '/ok', () => 'ok'), ...controllers],
  });
  const survived = async (requests: number) => {
    await until(() => outcomes.length >= requests);
    await served.http.get('/ok').expect('ok');
    await until(() => leases.returned >= requests + 1);
    await served.app.close();
    expect({ finalized: outcomes.length, ...leases }).toEqual({
      finalized: requests + 1,
      taken: requests + 1,
      returned: requests + 1,
    });
  };
  return { ...served, outcomes, leases, survived };
}

describe('a client that', () => {
  test('stalls in the headers', async () => {
    const { port, survived } = await watched({ limits: { headersMs: 500 } });
    expect(await openSocket(port, 'GET /ok HTTP/1.1\r\nHo').closed).toMatch(/408/);
    await survived(0);
  });

  test('stalls in the body', async () => {
    const { port, survived, logs, outcomes } = await watched({ limits: { requestMs: 500 } });
    expect(await openSocket(port, post(10, '{')).closed).toMatch(/408/);
    await survived(1);
    expect([outcomes[0].status, logs]).toEqual([408, []]);
  });

  test('promises more body than it sends, and leaves', async () => {
    const { port, survived, leases, outcomes, logs } = await watched();
    const { socket } = openSocket(port, post(100, '{}'));
    await until(() => leases.taken === 1);
    socket.end();
    await survived(1);
    expect([outcomes[0].aborted, logs]).toEqual([true, []]);
  });

  test('sends more body than it promised', async () => {
    const { port, survived } = await watched();
    await openSocket(port, post(2, '{}{"smuggled":true}\r\n\r\n')).closed;
    await survived(1);
  });

  test('gives two lengths', async () => {
    const { port, survived } = await watched();
    expect(
      await openSocket(port, post(2, '').replace('\r\n\r\n', '\r\nTransfer-Encoding: chunked\r\n\r\n')).closed,
    ).toMatch(/^HTTP\/1.1 400/);
    await survived(0);
  });

  test.each(['middleware', 'guard', 'resolver', 'interceptor', 'handler', 'filter'])(
    'leaves during the %s',
    async (stage) => {
      const [entered, held] = [gate(), gate()];
      const reached: string[] = [];
      const at = async (here: string) => {
        reached.push(here);
        if (here === stage) await (entered.open(), held.opened);
        return true;
      };
      const slow = route('GET', '/slow/:id', () => at('handler').then(() => JSON.parse('{')), {
        middleware: [(_req, _res, next) => at('middleware').then(() => next())],
        guards: [() => at('guard')],
        params: { id: () => at('resolver') },
        interceptors: [(_ctx, next) => at('interceptor').then(next)],
        filters: [() => at('filter')],
      });
      const { port, outcomes, survived } = await watched({ controllers: [slow] });
      const { socket } = openSocket(port, get('/slow/1'));
      await entered.opened;
      socket.resetAndDestroy();
      await until(() => outcomes.length === 1);
      held.open();
      await survived(1);
      expect([outcomes[0].aborted, reached.at(-1)]).toEqual([true, stage]);
    },
  );

  test.each<[string, () => unknown]>([
    ['a buffer', () => Buffer.alloc(32 << 20)],
    [
      'an endless stream',
      () =>
        new Readable({
          read() {
            this.push(Buffer.alloc(65_536));
          },
        }),
    ],
  ])('never reads %s', async (_name, handler) => {
    const { port, leases, outcomes, survived } = await watched({ controllers: [route('GET', '/large', handler)] });
    const { socket } = openSocket(port, get('/large'));
    socket.pause();
    await until(() => leases.taken === 1 && socket.readableLength > 0);
    expect(outcomes).toEqual([]);
    socket.destroy();
    await survived(1);
    expect(outcomes[0]).toMatchObject({ status: 200, aborted: true });
  });

  test('pipelines gets its answers in order', async () => {
    const delayed = route(
      'GET',
      '/after/:ms',
      ({ params }) => new Promise((resolve) => setTimeout(resolve, Number(params.ms), `<${params.ms}>`)),
    );
    const { port, survived, outcomes } = await watched({ controllers: [delayed] });
    const client = openSocket(port, ['/after/30', '/after/1', '/after/10'].map(get).join(''));
    await until(() => client.received().includes('<10>'));
    expect(client.received().match(/<\d+>/g)).toEqual(['<30>', '<1>', '<10>']);
    await survived(3);
    expect(outcomes.filter(({ aborted }) => aborted)).toEqual([]);
  });

  test('pipelines and leaves, with answers still queued', async () => {
    const held = gate();
    const { port, survived, leases, outcomes } = await watched({
      controllers: [route('GET', '/slow', () => held.opened)],
    });
    const { socket } = openSocket(port, get('/slow') + get('/ok').repeat(30));
    await until(() => leases.taken === 31);
    socket.destroy();
    await until(() => outcomes.length === 31);
    held.open();
    await survived(31);
    expect(outcomes.filter(({ aborted }) => aborted)).toHaveLength(31);
  });
});

describe('a step that', () => {
  const hostile = new Proxy({}, { get: () => JSON.parse('{'), getPrototypeOf: () => JSON.parse('{') });
  const NON_ERRORS = [
    undefined,
    null,
    0,
    'secret',
    Symbol('secret'),
    10n,
    { secret: 1 },
    { status: 200, expose: true },
    Object.create(null),
    hostile,
  ];

  test.each(['middleware', 'guards', 'params', 'interceptors', 'handler', 'filters'])(
    'throws or rejects with non-errors in %s',
    async (stage) => {
      const controllers = NON_ERRORS.flatMap((thrown, index) => {
        const throws = () => {
          throw thrown;
        };
        return [throws, async () => throws()].map((step, way) => {
          const options = {
            handler: {},
            params: { params: { id: step } },
            filters: { filters: [step], guards: [() => false] },
          }[stage] ?? { [stage]: [step] };
          return route('GET', `/${index}/${way}/:id`, stage === 'handler' ? step : () => 'reached', options);
        });
      });
      const { http, survived, logs } = await watched({ controllers });
      for (const index of NON_ERRORS.keys()) {
        for (const way of [0, 1])
          expect(Object.keys((await http.get(`/${index}/${way}/x`).expect(500)).body)).toEqual([
            'type',
            'title',
            'status',
            'requestId',
          ]);
      }
      await survived(controllers.length);
      expect(logs.length).toBe(controllers.length);
    },
  );

  test.each<[string, (ctx: any) => unknown]>([
    ['answers and returns', ({ res }) => (res.send('first'), 'second')],
    ['answers twice', ({ res }) => (res.send('first'), res.send('second'))],
    ['answers again from a timer', ({ res }) => (setTimeout(() => res.status(500).json('second'), 1), 'first')],
    ['writes after the end', ({ res }) => void res.type('text').end('first').write('second')],
    ['answers and throws', ({ res }) => (res.send('first'), JSON.parse('{'))],
  ])('%s has the first answer stand, and the second logged', async (_name, handler) => {
    const { http, survived, logs } = await watched({ controllers: [route('GET', '/twice', handler)] });
    await http.get('/twice').expect(200, 'first');
    await until(() => logs.length > 0);
    await survived(1);
    expect(logs).toEqual([expect.objectContaining({ requestId: expect.any(String) })]);
  });

  test('answers twice behind middleware that delays the end', async () => {
    const twice = route(
      'GET',
      '/twice',
      ({ res }) => (res.send('first'), res.status(500).send('second'), JSON.parse('{')),
    );
    const { http, survived, outcomes } = await watched({
      middleware: [compression({ threshold: 0 })],
      controllers: [twice],
    });
    await http.get('/twice').expect('Content-Encoding', 'gzip').expect(200, 'first');
    await survived(1);
    expect(outcomes[0]).toMatchObject({ status: 200, aborted: false });
  });

  test('answers from a callback after the deadline', async () => {
    const late = gate<() => void>();
    const middleware = [(_req, res) => late.open(() => res.cookie('a', 'b').redirect('/late'))];
    const { http, survived, logs } = await watched({
      limits: { handlerMs: 20 },
      controllers: [route('GET', '/late', () => {}, { middleware })],
    });
    await http.get('/late').expect(503);
    (await late.opened)();
    await survived(1);
    expect(logs.map(({ level }) => level)).toEqual(['error', 'warn']);
  });

  test('throws in the middle of its answer has the connection cut', async () => {
    const { port, survived } = await watched({
      controllers: [route('GET', '/half', ({ res }) => (res.write('half'), JSON.parse('{')))],
    });
    expect(await openSocket(port, get('/half')).closed).toMatch(/^HTTP\/1.1 200[^]*half\r\n$/);
    await survived(1);
  });

  test('calls next twice, the second time with an error', async () => {
    const twice = (_req, _res, next) => (next(), next(new Error('again')));
    const { http, survived } = await watched({ middleware: [twice] });
    await http.get('/ok').expect('ok');
    await survived(1);
  });
});

test('filters, finalizers and the logger may all throw at once', async () => {
  const printed = jest.spyOn(console, 'error').mockImplementation(() => {});
  const throws = () => JSON.parse('{');
  const logger = { info: throws, warn: throws, error: jest.fn(throws).mockImplementationOnce(async () => throws()) };
  const { http, survived } = await watched({
    logger,
    filters: [throws],
    finalizers: [throws],
    controllers: [route('GET', '/fails', throws)],
  });
  await http.get('/fails').expect(500);
  await survived(1);
  expect(printed).toHaveBeenCalledTimes(logger.error.mock.calls.length);
  printed.mockRestore();
});
