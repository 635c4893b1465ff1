import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { route, sse, type AppOptions, type Outcome } from 'tramline';
import { openSocket, serve, until } from '../support/serve';

const MIB = 2 ** 20;
const large = Buffer.alloc(48 * MIB);
function* endless() {
  for (;;) yield 'x'.repeat(65_536);
}

async function ask(handler: () => unknown, sendMs?: number, more: AppOptions = {}) {
  const outcomes: Outcome[] = [];
  const finalizers = [(_ctx, outcome) => outcomes.push(outcome)];
  const { port, logs } = await serve({
    limits: { sendMs },
    controllers: [route('GET', '/', handler)],
    finalizers,
    ...more,
  });
  const client = openSocket(port, 'GET / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n');
  client.socket.pause();
  return { ...client, outcomes, logs };
}

test.each([
  ['one large body', () => large],
  ['a stream', () => Readable.from(endless())],
  ['events', () => sse(Readable.from(endless()))],
])('a client that has stopped reading %s is cut off', async (_, handler) => {
  const { outcomes, logs } = await ask(handler, 100);
  await until(() => outcomes.length > 0);
  expect(outcomes).toMatchObject([{ aborted: true }]);
  expect(logs).toMatchObject([{ level: 'warn', message: expect.stringContaining('read nothing for 100 ms') }]);
});

test('one that reads a large body slowly is not', async () => {
  const { socket, closed, outcomes } = await ask(() => large, 2000);
  let allowed = 0;
  socket.on('data', () => socket.bytesRead > allowed && socket.pause());
  while (allowed <= large.length) {
    allowed += 4 * MIB;
    socket.resume();
    await sleep(300);
  }
  await closed;
  expect(outcomes).toMatchObject([{ aborted: false }]);
});

test('a pause of the server is not held against the client', async () => {
  // Without the shortcuts, Node's own timer decides.
  const { socket, closed, outcomes } = await ask(() => large, 2000, { nodeShortcuts: true });
  // By now one check has seen the response wait.
  await sleep(1100);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2100);
  await sleep(10);
  socket.resume();
  await closed;
  await until(() => outcomes.length > 0);
  expect(outcomes).toMatchObject([{ aborted: false }]);
});

test('a quiet source is not, and nor is anything by default', async () => {
  const quiet = await ask(() => sse(new Readable({ read() {} })), 50);
  const unlimited = await ask(() => large);
  await sleep(400);
  expect([quiet.outcomes, unlimited.outcomes]).toEqual([[], []]);
});
