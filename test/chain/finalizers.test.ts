import { ForbiddenError, NotFoundError, route, type Outcome } from 'tramline';
import { echo } from '../support/routes';
import { gate, openSocket, serve, until } from '../support/serve';

test('a finalizer sees a result, a refusal, a throw, a 404 and a client that left, each once', async () => {
  const outcomes: Outcome[] = [];
  const boom = new Error('boom');
  const entered = gate<AbortSignal>();
  const { http, port } = await serve({
    finalizers: [(_ctx, outcome) => outcomes.push(outcome)],
    controllers: [
      route('GET', '/ok', () => ({ id: 1 })),
      echo('/shut', 'GET', { guards: [() => false] }),
      route('GET', '/throws', () => Promise.reject(boom)),
      route(
        'GET',
        '/slow',
        ({ signal }) => new Promise((resolve) => (entered.open(signal), signal.addEventListener('abort', resolve))),
      ),
    ],
  });
  for (const path of ['/ok', '/shut', '/throws', '/nope']) await http.get(path);
  const { socket } = openSocket(port, 'GET /slow HTTP/1.1\r\nHost: a\r\n\r\n');
  const signal = await entered.opened;
  expect(signal.aborted).toBe(false);
  socket.destroy();
  await until(() => outcomes.length === 5);

  const common = { result: undefined, error: undefined, aborted: false, durationMs: expect.any(Number) };
  expect(outcomes).toEqual([
    { ...common, status: 200, result: { id: 1 } },
    { ...common, status: 403, error: expect.any(ForbiddenError) },
    { ...common, status: 500, error: boom },
    { ...common, status: 404, error: expect.any(NotFoundError) },
    { ...common, status: 499, aborted: true },
  ]);
  expect(signal.aborted).toBe(true);
});

test('it can read the headers that were sent, and the signal of a request that ended well is not aborted', async () => {
  const seen = gate<unknown>();
  const { http } = await serve({
    controllers: [echo('/')],
    finalizers: [(ctx) => seen.open([ctx.res.getHeader('content-type'), ctx.signal.aborted])],
  });
  await http.get('/');
  expect(await seen.opened).toEqual(['application/json; charset=utf-8', false]);
});

test('one that throws or rejects is logged, and the others still run', async () => {
  const last = jest.fn();
  const finalizers = [() => JSON.parse('{'), () => Promise.reject(new Error('late')), last];
  const { http, logs } = await serve({ controllers: [echo('/')], finalizers });
  await http.get('/').expect(200);
  await until(() => logs.length === 2);
  expect(last).toHaveBeenCalledTimes(1);
});
