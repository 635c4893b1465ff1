// Tramline stores plain headers and joins plain heads by itself. Each result must be the one that node:http gives.
import fc from 'fast-check';
import { once } from 'node:events';
import { createServer, ServerResponse, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { route } from 'tramline';
import { openSocket, serve, until } from '../support/serve';

const GET = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';
const LAST = 'GET / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n';

const portOf = (server: Server) => (server.address() as AddressInfo).port;
const withoutDates = (text: string) => text.replace(/^Date: \w{3}, .* GMT$/gm, 'Date: now');

const name = fc.constantFrom<unknown>(
  ...['X-A', 'x-a', 'X-B', 'Set-Cookie', 'constructor', '__proto__', 'a!b', 'a b', 'a: b', '', 7],
  ...['Connection', 'Keep-Alive', 'Date', 'Content-Disposition'],
);
const value = fc.constantFrom<unknown>(
  '1',
  '1',
  '2',
  '',
  'é',
  '€',
  'a\r\nB: c',
  'a\r\n',
  'close',
  5,
  ['1', '2'],
  undefined,
);
const step = fc.oneof(
  { weight: 8, arbitrary: fc.tuple(fc.constant('setHeader'), name, value) },
  fc.tuple(fc.constantFrom('appendHeader', 'removeHeader'), name, value),
  fc.tuple(fc.constantFrom('sendDate', 'shouldKeepAlive'), fc.constant(false)),
);
const script = fc.record({
  steps: fc.array(step, { maxLength: 4 }),
  status: fc.constantFrom(200, 200, 204, 304, 404),
  length: fc.constantFrom('set', 'set', 'listed', 'none'),
  request: fc.constantFrom(
    GET,
    GET,
    GET,
    GET.replace('GET', 'HEAD'),
    'GET / HTTP/1.0\r\nConnection: keep-alive\r\n\r\n',
  ),
});

/** Gives what the steps threw, and the headers as they can be read back. */
function follow({ steps, status, length }, res) {
  const thrown: string[] = [];
  for (const [member, ...args] of structuredClone(steps)) {
    try {
      if (typeof res[member] === 'function') res[member](...args);
      else res[member] = args[0];
    } catch (error: any) {
      thrown.push(error.code);
    }
  }
  if (length === 'set') res.setHeader('Content-Length', '2');
  res.writeHead(status, length === 'listed' ? ['X-C', 'c', 'content-length', '2'] : undefined).end('ok');
  return JSON.stringify([thrown, Object.entries(res.getHeaders()), res.getRawHeaderNames()]);
}

test('any use of the headers gives the bytes and the errors that node:http gives', async () => {
  let current;
  let seen: string[] = [];
  const respond = (_req, res) => void seen.push(follow(current, res));
  const { port } = await serve({ middleware: [respond], controllers: [], limits: { keepAliveMs: 5000 } });
  const plain = createServer({ keepAliveTimeout: 5000 }, respond).listen(0, '127.0.0.1');
  await once(plain, 'listening');
  const exchange = async (to: number) => {
    seen = [];
    const { socket, received, closed } = openSocket(to, current.request.repeat(3));
    socket.end();
    await closed;
    expect(received()).toMatch(/^HTTP/);
    return [withoutDates(received()), seen[0]];
  };
  try {
    const isSame = async (given) => {
      current = given;
      expect(await exchange(port)).toEqual(await exchange(portOf(plain)));
    };
    await fc.assert(fc.asyncProperty(script, isSame), { seed: 16, numRuns: 300 });
  } finally {
    plain.close();
  }
});

test('node:http writes few of the heads, and their date still moves on', async () => {
  const { port } = await serve({ nodeShortcuts: true, controllers: [route('GET', '/', () => 'hello')] });
  const byNode = jest.spyOn(ServerResponse.prototype as any, '_storeHeader');
  const dates = new Set<string>();
  let count = 0;
  try {
    while (dates.size < 3) {
      const text = await openSocket(port, GET.repeat(50) + LAST).closed;
      for (const [date] of [...text.matchAll(/^Date: .*/gm)].slice(0, -1)) dates.add(date);
      count += 51;
    }
    expect(byNode.mock.calls.length).toBeLessThan(count);
  } finally {
    byNode.mockRestore();
  }
});

test("follows a change of the server's settings at once", async () => {
  const { app, port } = await serve({ controllers: [route('GET', '/', () => 'hello')] });
  const keepAlive = async () => /^Keep-Alive: (.*)/m.exec(await openSocket(port, GET + LAST).closed)![1];
  expect(await keepAlive()).toBe('timeout=72');
  app.server.keepAliveTimeout = 9000;
  expect(await keepAlive()).toBe('timeout=9');
  app.server.maxRequestsPerSocket = 5;
  expect(await keepAlive()).toBe('timeout=9, max=5');
});

test("an agent that wraps Node's setHeader sees every header", async () => {
  const { port } = await serve({ controllers: [route('GET', '/', ({ res }) => (res.setHeader('X-A', '1'), 'hello'))] });
  const setHeader = jest.spyOn(ServerResponse.prototype, 'setHeader');
  try {
    const { received } = openSocket(port, GET + LAST);
    await until(() => received().split('hello').length === 3);
    expect(setHeader.mock.calls.filter(([header]) => header === 'X-A')).toHaveLength(2);
  } finally {
    setHeader.mockRestore();
  }
});
