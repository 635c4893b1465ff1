import { Exclude } from 'class-transformer';
import { IsString, MaxLength } from 'class-validator';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConflictError, Int, Param, Query, redirect, Timeout } from 'tramline';
import { LiveSocket, Message, OnMessage, Socket, WebSocketController } from 'tramline/ws';
import { z } from 'zod';
import { connect, serveSockets } from './client';

class Said {
  @IsString() @MaxLength(5) text!: string;
}

class User {
  name = 'Ada';
  @Exclude() password = 'secret';
}

@WebSocketController('/rooms/:roomId')
class Room {
  @OnMessage('say') say(@Param('roomId', Int) room: number, @Message() said: Said, @Query('as') name?: string) {
    return { room, name, isInstance: said instanceof Said, ...said };
  }
  @OnMessage('count') count(@Message(z.array(z.number())) numbers: number[]) {
    return numbers.length;
  }
  @OnMessage('maybe') maybe(@Message(String, { required: false }) text = 'none') {
    return text;
  }
  @OnMessage('wait') async wait(@Message(Int) ms: number) {
    await sleep(ms);
    return ms;
  }
  @OnMessage('quiet') @OnMessage('silent') quiet() {}
  @OnMessage('user') user(@Socket() socket: LiveSocket) {
    socket.send('pushed', [new User()]);
    return { user: new User() };
  }
  @OnMessage('conflict') conflict() {
    throw new ConflictError('It is taken.', { extensions: { code: 'TAKEN' } });
  }
  @OnMessage('bug') async bug() {
    throw new Error('secret');
  }
  @OnMessage('bigint') bigint() {
    return { big: 1n };
  }
  @OnMessage('redirect') redirect() {
    return redirect('/');
  }
  @OnMessage('stall') @Timeout(20) stall() {
    return new Promise(() => {});
  }
}

async function join() {
  const { url, logs } = await serveSockets({ controllers: [Room] });
  return { logs, ...(await connect(`${url}/rooms/7?as=ada`)) };
}

test('a message is converted and stripped like a body, and its result has its event and id', async () => {
  const { send, next } = await join();
  send('say', { text: 'hi', admin: true }, 'a"1');
  const data = { room: 7, name: 'ada', isInstance: true, text: 'hi' };
  expect(await next()).toEqual({ event: 'say', data, id: 'a"1' });
  send('count', [], 0);
  expect(await next()).toEqual({ event: 'count', data: 0, id: 0 });
  send('maybe');
  expect(await next()).toEqual({ event: 'maybe', data: 'none' });
});

test('a handler without a result is acknowledged only if the message has an id', async () => {
  const { send, next } = await join();
  send('quiet');
  send('silent', undefined, 2);
  expect(await next()).toEqual({ event: 'silent', id: 2 });
});

test('messages are handled in their order, errors too', async () => {
  const { ws, send, take } = await join();
  send('wait', 30, 1);
  ws.send('{');
  send('wait', 0, 3);
  send('maybe', 'x', 4);
  expect((await take(4)).map(({ event, id }) => id ?? event)).toEqual([1, 'error', 3, 4]);
});

test('the output rules hold for results and for send()', async () => {
  const { send, take } = await join();
  send('user');
  expect((await take(2)).map(({ data }) => data)).toEqual([[{ name: 'Ada' }], { user: { name: 'Ada' } }]);
});

test('each bad frame gets an error that names the cause, and the connection lives', async () => {
  const { ws, next, ask, logs } = await join();
  const cases: [frame: string | Buffer, status: number, detail: RegExp, id?: number][] = [
    ['hello', 400, /not valid JSON at/],
    ['', 400, /not valid JSON/],
    [Buffer.from([0xff, 0]), 400, /binary/],
    ...['null', '7', '"say"', '[]', '{}', '{"event":["say"]}'].map((text) => [text, 400, /names no event/] as any),
    ['{"data":1,"id":5}', 400, /names no event/, 5],
    ['{"event":"say","id":{}}', 400, /id of a message/],
    ['{"event":"say","id":1e999}', 400, /id of a message/],
    ...['nope', '', 'constructor', '__proto__', 'SAY'].map(
      (event) => [JSON.stringify({ event, id: 6 }), 404, /No handler takes the event/, 6] as any,
    ),
    ['{"event":"say","data":{"__proto__":{}},"id":7}', 400, /__proto__/, 7],
    [`{"event":"say","id":8,"data":${'['.repeat(50_000)}${']'.repeat(50_000)}}`, 400, /nested/, 8],
  ];
  for (const [frame, status, detail, id] of cases) {
    ws.send(frame);
    const data = expect.objectContaining({ status, detail: expect.stringMatching(detail) });
    expect(await next()).toEqual({ event: 'error', data, id });
  }
  expect(await ask('maybe', 'alive')).toMatchObject({ data: 'alive' });
  expect(logs).toEqual([]);
});

test.each([
  ['say', { text: 'too long' }, 'text'],
  ['say', undefined, ''],
  ['say', null, ''],
  ['say', [{ text: 'hi' }], ''],
  ['count', [1, '2'], '[1]'],
  ['wait', '1', ''],
])('%s with %j fails validation', async (event, data, path) => {
  const { ask } = await join();
  expect(await ask(event, data)).toMatchObject({ event: 'error', id: 1, data: { status: 400, errors: [{ path }] } });
});

test('an HttpError is sent as the problem that a response would have', async () => {
  const { ask } = await join();
  const data = { type: 'about:blank', title: 'Conflict', status: 409, detail: 'It is taken.', code: 'TAKEN' };
  expect(await ask('conflict')).toEqual({ event: 'error', data, id: 1 });
});

test.each([
  ['bug', /secret/],
  ['bigint', /BigInt/],
  ['redirect', /cannot hold/],
])('the fault of %s is logged, and the client learns only the id', async (event, message) => {
  const { ask, logs } = await join();
  const { data } = await ask(event);
  expect(data).toEqual({
    type: 'about:blank',
    title: 'Internal Server Error',
    status: 500,
    requestId: logs[0].requestId,
  });
  expect(logs).toMatchObject([{ level: 'error', handler: event, err: { message: expect.stringMatching(message) } }]);
});

test('a handler that stalls gets a 503, and the next message is handled', async () => {
  const { send, take, logs } = await join();
  send('stall', undefined, 1);
  send('maybe', 'x', 2);
  expect(await take(2)).toMatchObject([{ id: 1, data: { status: 503 } }, { id: 2 }]);
  expect(logs).toMatchObject([{ message: 'No answer after 20 ms: stalled in handler Room.stall.' }]);
});
