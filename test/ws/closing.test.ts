import { setTimeout as sleep } from 'node:timers/promises';
import { Ctx, ForbiddenError, Injectable, Query, type AppOptions, type Context } from 'tramline';
import { LiveSocket, Message, OnClose, OnMessage, OnOpen, Socket, WebSocketController } from 'tramline/ws';
import { gate, openSocket, until } from '../support/serve';
import { connect, refusalOf, serveSockets, upgradeRequest } from './client';

async function serveRoom(options?: AppOptions) {
  const [held, happened] = [gate(), [] as unknown[]];
  @Injectable()
  class Database {
    onStop() {
      happened.push('database stopped');
    }
  }
  @Injectable({ scope: 'request' })
  class Visit {
    constructor(readonly database: Database) {}
    onStop() {
      happened.push('visit stopped');
    }
  }
  @WebSocketController()
  class Room {
    constructor(readonly visit: Visit) {}
    @OnOpen() async open(@Query('open') how?: string) {
      if (how === 'slowly') await held.opened.then(() => happened.push('opened'));
      if (how === 'refuse') throw new ForbiddenError('It is full.');
      if (how === 'bug') throw new Error('bug');
    }
    @OnMessage('write') async write(@Message() value: number) {
      happened.push(value);
      await held.opened;
    }
    @OnMessage('watch') watch(@Ctx() { signal }: Context) {
      happened.push('watching');
      return sleep(60_000, undefined, { signal });
    }
    @OnMessage('kick') kick(@Message() code: number, @Socket() socket: LiveSocket) {
      socket.close(code, 'Bye.');
      socket.send('unheard');
    }
    @OnClose() close(@Socket() socket: LiveSocket) {
      happened.push(`closed ${socket.closeCode}`);
    }
  }
  const served = await serveSockets({ controllers: [Room], shutdown: { drainMs: 20_000 }, ...options });
  return { ...served, held, happened, stopped: () => until(() => happened.includes('visit stopped')) };
}

test('messages wait for @OnOpen, and those of a client that leaves at once are handled before @OnClose', async () => {
  const { url, held, happened, stopped } = await serveRoom();
  const client = await connect(`${url}?open=slowly`);
  client.send('write', 1);
  client.send('write', 2);
  client.ws.close(4000);
  await client.closed;
  held.open();
  await stopped();
  expect(happened).toEqual(['opened', 1, 2, 'closed 4000', 'visit stopped']);
});

test('a lost connection is 1006, and aborts the signal of its handler', async () => {
  const { url, happened, stopped, logs } = await serveRoom();
  const client = await connect(url);
  client.send('watch');
  await until(() => happened.length > 0);
  client.ws.terminate();
  await stopped();
  expect([happened, logs]).toEqual([['watching', 'closed 1006', 'visit stopped'], []]);
});

test('socket.close() sends its code, and no later message is handled', async () => {
  const { url, happened, stopped, logs } = await serveRoom();
  const client = await connect(url);
  expect((await client.ask('kick', 1006)).data).toMatchObject({ status: 500 });
  expect(logs[0].err.message).toMatch(/1006 is not a close code/);
  client.send('kick', 4001);
  client.send('write', 1);
  expect(await client.closed).toEqual({ code: 4001, reason: 'Bye.' });
  await stopped();
  expect([happened, client.frames]).toEqual([['closed 4001', 'visit stopped'], []]);
});

test.each([
  ['refuse', 403, 1008, 0],
  ['bug', 500, 1011, 1],
])('an error of @OnOpen (%s) is sent, and closes the connection', async (how, status, code, logged) => {
  const { url, happened, stopped, logs } = await serveRoom();
  const client = await connect(`${url}?open=${how}`);
  expect(await client.ask('write', 1)).toMatchObject({ event: 'error', data: { status } });
  expect((await client.closed).code).toBe(code);
  await stopped();
  expect([happened, logs.length]).toEqual([[`closed ${code}`, 'visit stopped'], logged]);
});

describe('app.close()', () => {
  test('answers the messages that have come, sends 1001, and only then stops the providers', async () => {
    const { app, url, held, happened, logs } = await serveRoom();
    const [busy, idle] = [await connect(url), await connect(url)];
    busy.send('write', 1, 1);
    busy.send('write', 2, 2);
    await new Promise((resolve) => busy.ws.once('pong', resolve).ping());

    const closing = app.close();
    expect((await idle.closed).code).toBe(1001);
    busy.send('write', 3, 3);
    held.open();
    expect((await busy.closed).code).toBe(1001);
    await closing;
    expect(busy.frames.map(({ id }) => id)).toEqual([1, 2]);
    const ending = ['closed 1001', 'visit stopped'];
    expect([happened, logs]).toEqual([[1, ...ending, 2, ...ending, 'database stopped'], []]);
  });

  test('sends 1001 although a handler never ends, and says so in the log', async () => {
    const { app, url, happened, logs } = await serveRoom({ shutdown: { drainMs: 100 } });
    const client = await connect(url);
    client.send('write', 1);
    await until(() => happened.length > 0);
    await app.close();
    expect((await client.closed).code).toBe(1001);
    expect(happened).toEqual([1, 'visit stopped', 'database stopped']);
    expect(logs).toContainEqual(expect.objectContaining({ message: expect.stringMatching(/did not finish in time/) }));
  });

  test('sends 1001 and runs @OnClose with no time to drain', async () => {
    const { app, url, happened } = await serveRoom({ shutdown: { drainMs: 0 } });
    const client = await connect(url);
    await app.close();
    expect([(await client.closed).code, happened[0]]).toEqual([1001, 'closed 1001']);
  });

  test('does not wait for the whole drain for a client that ignores the close frame', async () => {
    const { app, port, logs } = await serveRoom({ shutdown: { drainMs: 600_000 } });
    const silent = openSocket(port, upgradeRequest('/'));
    await until(() => silent.received().includes('101'));
    await app.close();
    expect([await silent.closed, logs]).toEqual([expect.stringContaining('The server is shutting down.'), []]);
  });

  test('refuses an upgrade whose guard ends after the drain has begun', async () => {
    const verdict = gate<boolean>();
    const guard = jest.fn(() => verdict.opened);
    const { app, url } = await serveRoom({ guards: [guard] });
    const refusal = refusalOf(url);
    await until(() => guard.mock.calls.length > 0);
    const closing = app.close();
    await until(() => !app.server.listening);
    verdict.open(true);
    expect((await refusal).status).toBe(503);
    await closing;
  });
});
