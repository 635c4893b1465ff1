// Tramline spares node:http three pieces of work. Each must leave things as node:http itself does.
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { finished } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { route } from 'tramline';
import { openSocket, rawRequest, serve, until } from '../support/serve';

const GET = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';
const LAST = 'GET / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n';

/** Serves `hello` from a handler that first shows its request to `see`. */
const seeing = (see: (req: IncomingMessage) => unknown, limits = {}) =>
  serve({ limits, controllers: [route('ALL', '/', ({ req }) => (see(req), 'hello'))] });

/** Draining a request emits its `end`. A listener would itself make the request be drained, so this spies instead. */
const spiedOn = (req: IncomingMessage) => (jest.spyOn(req, 'emit'), req);
const wasDrained = (req: IncomingMessage) => jest.mocked(req.emit).mock.calls.some(([event]) => event === 'end');

describe('a request that nobody reads', () => {
  const stateOf = (req) => {
    const { complete, aborted, readable, readableEnded, readableAborted, destroyed, closed, errored } = req;
    const isHeldByParser = req.socket.parser.incoming === req;
    return { complete, aborted, readable, readableEnded, readableAborted, destroyed, closed, errored, isHeldByParser };
  };

  test('ends in the state that node:http gives it, without being drained', async () => {
    const requests: IncomingMessage[] = [];
    const { port } = await seeing((req) => requests.push(spiedOn(req)));
    const plain = createServer((req, res) => (requests.push(spiedOn(req)), res.end('hello'))).listen(0, '127.0.0.1');
    await once(plain, 'listening');
    for (const each of [port, (plain.address() as AddressInfo).port]) {
      const { received } = openSocket(each, GET);
      await until(() => received().endsWith('hello'));
    }
    const [ours, nodes] = requests.map(stateOf);
    plain.close();
    expect(ours).toEqual(nodes);
    expect(requests.map(wasDrained)).toEqual([false, true]);
    await finished(requests[0]);
  });

  test.each(['end', 'close'])('still emits %s to a listener', async (event) => {
    const listener = jest.fn();
    const { port } = await seeing((req) => req.on(event, listener));
    openSocket(port, GET);
    await until(() => listener.mock.calls.length === 1);
  });

  test('has its body drained, so that the next on the connection is served', async () => {
    const { port } = await seeing(() => {});
    const head = 'POST / HTTP/1.1\r\nHost: a\r\nContent-Type: image/png\r\nContent-Length: 200000\r\n\r\n';
    const answers = await openSocket(port, head + 'x'.repeat(200_000) + LAST).closed;
    expect(answers.match(/hello/g)).toHaveLength(2);
  });
});

describe('an answer in one write', () => {
  test('is whole and in order, on a pipelined connection and for HEAD', async () => {
    const { port } = await serve({ controllers: [route('GET', '/', ({ query }) => `é${query.n}`)] });
    const lines = ['GET /?n=1', 'HEAD /?n=2', 'GET /?n=3'].map((line) => `${line} HTTP/1.1\r\nHost: a\r\n\r\n`);
    const answers = (await openSocket(port, lines.join('') + LAST).closed).split('HTTP/1.1 200').slice(1, 4);
    expect(answers.map((answer) => answer.split('\r\n\r\n')[1])).toEqual(['é1', '', 'é3']);
    for (const answer of answers) expect(answer).toMatch(/content-length: 3\r/i);
  });

  test('finishes only when a slow reader has taken it all', async () => {
    const body = 'x'.repeat(32 * 2 ** 20);
    let state = 'new';
    const big = route('GET', '/', ({ res }) => ((state = 'sending'), res.on('finish', () => (state = 'sent')), body));
    const { port } = await serve({ controllers: [big] });
    const { socket, closed } = openSocket(port, LAST);
    socket.pause();
    await until(() => state !== 'new');
    await sleep(50);
    expect(state).toBe('sending');
    socket.resume();
    expect((await closed).endsWith(`\r\n\r\n${body}`)).toBe(true);
    expect(state).toBe('sent');
  });

  test('gives way to middleware that has patched end()', async () => {
    const shout = (_req, res, next) => {
      const { end } = res;
      res.end = (body) => end.call(res, body.toUpperCase());
      next();
    };
    const { port } = await serve({ middleware: [shout], controllers: [route('GET', '/', () => 'hello')] });
    expect((await rawRequest(port, '/')).body).toBe('HELLO');
  });
});

describe('the keep-alive timer that starts late', () => {
  test('does start, with the time that node:http asked for', async () => {
    let socket: Socket | undefined;
    const { port } = await seeing((req) => (socket = req.socket));
    openSocket(port, GET);
    await until(() => socket?.timeout);
    expect(socket!.timeout).toBeGreaterThanOrEqual(72_000);
  });

  test.each([0, 300])('never runs during a request that comes %d ms after the last', async (pauseMs) => {
    const timeouts: unknown[] = [];
    const slow = route(
      'GET',
      '/',
      async ({ req }) => (await sleep(250), timeouts.push(req.socket.timeout ?? 0), 'hello'),
    );
    const { port } = await serve({ controllers: [slow] });
    const client = openSocket(port, GET);
    await until(() => client.received().endsWith('hello'));
    await sleep(pauseMs);
    client.socket.write(LAST);
    await client.closed;
    expect(timeouts).toEqual([0, 0]);
  });

  test("leaves a handler's own timeout alone", async () => {
    const timeouts: unknown[] = [];
    const { port } = await seeing((req) => timeouts.push(req.setTimeout(100_000).socket.timeout));
    await openSocket(port, GET + LAST).closed;
    expect(timeouts).toEqual([100_000, 100_000]);
  });
});

test('nodeShortcuts: false leaves the drain and the keep-alive timer to node:http', async () => {
  let request: IncomingMessage | undefined;
  const { port } = await serve({
    nodeShortcuts: false,
    controllers: [route('GET', '/', ({ req }) => ((request = spiedOn(req)), 'hello'))],
  });
  const { received } = openSocket(port, GET);
  await until(() => received().endsWith('hello'));
  expect([wasDrained(request!), Object.hasOwn(request!.socket, 'setTimeout')]).toEqual([true, false]);
});
