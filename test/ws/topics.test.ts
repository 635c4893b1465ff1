import { Exclude } from 'class-transformer';
import { Controller, Get, Param, sse, token } from 'tramline';
import { LiveSocket, Message, OnClose, OnMessage, OnOpen, Socket, Topics, WebSocketController } from 'tramline/ws';
import type { Broker } from 'tramline/ws';
import { openSocket, until } from '../support/serve';
import { connect, serveSockets } from './client';

@WebSocketController('/rooms/:room')
class Room {
  constructor(private readonly topics: Topics) {}

  @OnOpen() join(@Param('room') room: string, @Socket() socket: LiveSocket) {
    socket.subscribe(room);
    socket.subscribe(room);
  }
  @OnMessage('say') say(@Param('room') room: string, @Message() text: string) {
    this.topics.publish(room, 'said', { text });
  }
  @OnMessage('follow') follow(@Message() topic: string, @Socket() socket: LiveSocket) {
    socket.subscribe(topic);
  }
  @OnMessage('mute') mute(@Param('room') room: string, @Socket() socket: LiveSocket) {
    socket.unsubscribe(room);
  }
  @OnClose() leave(@Param('room') room: string) {
    this.topics.publish(room, 'left');
  }
}

@Controller('/events')
class Events {
  constructor(private readonly topics: Topics) {}

  @Get('/:room') follow(@Param('room') room: string) {
    return sse(this.topics.events(room));
  }
}

const controllers = [Room, Events];

test('a publish reaches the sockets and event streams of its topic once, and no others', async () => {
  const { url, port } = await serveSockets({ controllers });
  const [ada, bob, eve] = await Promise.all(['a', 'a', 'b'].map((room) => connect(`${url}/rooms/${room}`)));
  const stream = openSocket(port, 'GET /events/a HTTP/1.1\r\nHost: localhost\r\n\r\n');
  await until(() => stream.received().includes('text/event-stream'));

  ada.send('say', 'héllo\n\ndata: x');
  const said = { event: 'said', data: { text: 'héllo\n\ndata: x' } };
  expect([await ada.next(), await bob.next()]).toEqual([said, said]);
  await until(() => stream.received().includes(`event: said\ndata: ${JSON.stringify(said.data)}\n\n`));
  ada.ws.close();
  expect(await bob.next()).toEqual({ event: 'left' });
  expect(await eve.ask('mute')).toEqual({ event: 'mute', id: 1 });
});

test('a socket that has unsubscribed gets no more', async () => {
  const { url } = await serveSockets({ controllers });
  const client = await connect(`${url}/rooms/a`);
  await client.ask('mute');
  expect(await client.ask('say', 'hi')).toEqual({ event: 'say', id: 1 });
});

test('data is serialised once for all subscribers, under the output rules', async () => {
  class User {
    name = 'Ada';
    @Exclude() password = 'secret';
  }
  const { app, url } = await serveSockets({ controllers });
  const clients = await Promise.all(Array.from({ length: 20 }, () => connect(`${url}/rooms/a`)));
  const topics = app.resolve(Topics);
  const events = topics.events('a');
  const toJSON = jest.fn(() => ({ hour: 9 }));

  topics.publish('a', 'joined', { user: new User(), at: { toJSON } });
  const expected = { event: 'joined', data: { user: { name: 'Ada' }, at: { hour: 9 } } };
  for (const client of clients) expect(await client.next()).toEqual(expected);
  expect((await events.next()).value).toEqual(expected);
  expect(toJSON).toHaveBeenCalledTimes(1);
});

test('what cannot be published is thrown to the caller, even with no subscriber', async () => {
  const topics = (await serveSockets({})).app.resolve(Topics);
  expect(() => topics.publish(7 as never, 'said')).toThrow('A topic must be a string');
  expect(() => topics.publish('a', 'two\nlines')).toThrow('one line');
  expect(() => topics.publish('a', 'said', { big: 1n })).toThrow('BigInt');
});

test('a reader that waits is ended by return() and by close()', async () => {
  const { app } = await serveSockets({});
  const [returned, closed] = [app.resolve(Topics).events('a'), app.resolve(Topics).events('a')];
  const waits = [returned.next(), closed.next()];
  await returned.return!();
  expect((await waits[0]).done).toBe(true);
  await app.close();
  expect((await waits[1]).done).toBe(true);
});

test('a reader that falls behind fails, and one that keeps up does not', async () => {
  const topics = (await serveSockets({}, { limits: { unsentBytes: 1000 } })).app.resolve(Topics);
  const [slow, quick] = [topics.events('a'), topics.events('a')];
  for (let index = 0; index < 100; index++) {
    topics.publish('a', 'tick', index);
    expect((await quick.next()).value.data).toBe(index);
  }
  await expect(slow.next()).rejects.toThrow('fell behind');
});

test('a connection follows only so many topics', async () => {
  const { url } = await serveSockets({ controllers }, { limits: { topics: 2 } });
  const client = await connect(`${url}/rooms/a`);
  expect(await client.ask('follow', 'b')).toMatchObject({ event: 'follow' });
  expect(await client.ask('follow', 'c')).toMatchObject({ event: 'error', data: { status: 429 } });
  await client.ask('mute');
  expect(await client.ask('follow', 'c')).toMatchObject({ event: 'follow' });
});

describe('a broker', () => {
  const BROKER = token<Broker | null>('Broker');

  test('may be of your own, and come from a provider', async () => {
    const receivers = new Set<(message: string) => void>();
    const broker: Broker = {
      async connect(receive) {
        receivers.add(receive);
        return { publish: (text) => receivers.forEach((each) => each(text)), close: () => receivers.delete(receive) };
      },
    };
    const one = await serveSockets({ controllers }, { broker });
    const two = await serveSockets(
      { controllers, providers: [{ provide: BROKER, useValue: broker }] },
      { broker: BROKER },
    );
    const [ada, bob] = await Promise.all([one, two].map(({ url }) => connect(`${url}/rooms/a`)));
    ada.send('say', 'first');
    ada.send('say', 'second');
    for (const client of [ada, bob])
      expect((await client.take(2)).map(({ data }) => data.text)).toEqual(['first', 'second']);
    await two.app.close();
    expect(receivers.size).toBe(1);
  });

  test('may be null', async () => {
    const { url } = await serveSockets(
      { controllers, providers: [{ provide: BROKER, useValue: null }] },
      { broker: BROKER },
    );
    expect(await (await connect(`${url}/rooms/a`)).ask('say', 'hi')).toMatchObject({ event: 'said' });
  });

  test('that fails is logged, and this instance still delivers', async () => {
    const connection = { publish: () => Promise.reject(new Error('down')), close() {} };
    const { url, logs } = await serveSockets({ controllers }, { broker: { connect: async () => connection } });
    expect(await (await connect(`${url}/rooms/a`)).ask('say', 'hi')).toMatchObject({ event: 'said' });
    expect(logs).toMatchObject([{ level: 'error', topic: 'a', err: { message: 'down' } }]);
  });
});
