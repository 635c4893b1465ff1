import { LiveSocket, Message, OnClose, OnMessage, OnOpen, Socket, Topics, WebSocketController } from 'tramline/ws';
import type { SocketLimits } from 'tramline/ws';
import { gate, openSocket, until } from '../support/serve';
import { connect, serveSockets, upgradeRequest } from './client';

async function serveRoom(limits?: SocketLimits) {
  const [held, closeCodes] = [gate(), [] as unknown[]];
  const handled = { count: 0 };
  @WebSocketController()
  class Room {
    @OnOpen() open(@Socket() socket: LiveSocket) {
      socket.subscribe('all');
    }
    @OnMessage('size') async size(@Message() text: string) {
      return text.length;
    }
    @OnMessage('hold') hold() {
      handled.count++;
      return held.opened;
    }
    @OnClose() close(@Socket() socket: LiveSocket) {
      closeCodes.push(socket.closeCode);
    }
  }
  const served = await serveSockets({ controllers: [Room] }, { limits });
  const [client, other] = [await connect(served.url), await connect(served.url)];
  /** The limit has ended one connection, for this reason, and the other lives. */
  const expectEnded = async (closeCode: number) => {
    await until(() => closeCodes.length > 0);
    expect(closeCodes).toEqual([closeCode]);
    expect(served.logs).toMatchObject([{ level: 'warn', closeCode }]);
    other.frames.length = 0;
    expect((await other.ask('size', 'abc')).data).toBe(3);
  };
  return { ...served, client, other, held, handled, closeCodes, expectEnded };
}

const MIB = 1024 * 1024;
const ofSize = (bytes: number) =>
  JSON.stringify({ event: 'size', data: 'x'.repeat(bytes - '{"event":"size","data":""}'.length) });

test('a message may have 1 MiB, and one byte more is 1009', async () => {
  const { client, expectEnded } = await serveRoom();
  client.ws.send(ofSize(MIB));
  expect(await client.next()).toMatchObject({ event: 'size' });
  client.ws.send(ofSize(MIB + 1));
  expect((await client.closed).code).toBe(1009);
  await expectEnded(1009);
});

test('the fragments of a message count together', async () => {
  const { client, expectEnded } = await serveRoom({ messageBytes: 100 });
  for (let index = 0; index < 3; index++) client.ws.send('x'.repeat(40), { fin: false });
  expect((await client.closed).code).toBe(1009);
  await expectEnded(1009);
});

test('text that is not UTF-8 is 1007', async () => {
  const { client, expectEnded } = await serveRoom();
  client.ws.send(Buffer.from([0xff]), { binary: false });
  expect((await client.closed).code).toBe(1007);
  await expectEnded(1007);
});

test.each([
  ['many messages', 1100, ''],
  ['large messages', 10, 'x'.repeat(MIB - 100)],
])('a flood of %s is 1008, and what was waiting is dropped', async (_, count, data) => {
  const { client, held, handled, expectEnded } = await serveRoom();
  for (let index = 0; index < count; index++) client.send('hold', data);
  expect(await client.closed).toEqual({ code: 1008, reason: 'Too many messages are waiting.' });
  held.open();
  await expectEnded(1008);
  expect(handled.count).toBe(1);
});

test('a burst that quick handlers keep up with is no flood', async () => {
  const { client } = await serveRoom({ waitingMessages: 10 });
  for (let id = 0; id < 3000; id++) client.send('size', '', id);
  expect((await client.take(3000)).every(({ id }, index) => id === index)).toBe(true);
});

test('a slow reader is 1013, and the other subscriber gets everything', async () => {
  const { app, client, other, closeCodes, expectEnded } = await serveRoom();
  const text = 'x'.repeat(MIB);
  client.ws.pause();
  // The kernel's buffers take some megabytes first.
  for (let count = 0; count < 100 && closeCodes.length === 0; count++) {
    app.resolve(Topics).publish('all', 'big', text);
    expect((await other.next()).data).toHaveLength(MIB);
  }
  await expectEnded(1013);
  client.ws.resume();
  expect(await client.closed).toEqual({ code: 1013, reason: 'The client reads too slowly.' });
});

test('one frame may be larger than the limit on unsent bytes', async () => {
  const { app, client } = await serveRoom({ unsentBytes: 10 });
  app.resolve(Topics).publish('all', 'big', 'x'.repeat(8 * MIB));
  expect((await client.next()).data).toHaveLength(8 * MIB);
  expect((await client.ask('size', '')).data).toBe(0);
});

describe('the heartbeat', () => {
  beforeEach(() =>
    jest.useFakeTimers({
      doNotFake: [
        'nextTick',
        'setImmediate',
        'setTimeout',
        'clearTimeout',
        'Date',
        'performance',
        'queueMicrotask',
        'hrtime',
      ],
    }),
  );
  afterEach(() => jest.useRealTimers());

  test('ends a silent peer with 3008 and cuts it off, and keeps those that answer', async () => {
    const { port, client, other, expectEnded } = await serveRoom();
    const silent = openSocket(port, upgradeRequest('/'));
    await until(() => silent.received().includes('101'));
    for (let beat = 0; beat < 3; beat++) {
      const pings = [client, other].map(({ ws }) => new Promise((resolve) => ws.once('ping', resolve)));
      jest.advanceTimersByTime(30_000);
      await Promise.all(pings);
      // These replies come after the server has read the pongs.
      await Promise.all([client, other].map(({ ask }) => ask('size', '')));
    }
    await expectEnded(3008);
    expect(await silent.closed).toContain('The client did not answer a ping.');
  });
});
