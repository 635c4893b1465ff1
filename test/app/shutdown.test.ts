import { once } from 'node:events';
import { health, route, token } from 'tramline';
import { startServer } from '../support/outside';
import { boot, gate, openSocket, serve, until } from '../support/serve';

const request = (path: string) => `GET ${path} HTTP/1.1\r\nHost: a\r\n\r\n`;
const patient = { drainMs: 20_000 };

test('a request under way gets its answer with Connection: close, and only then do providers stop', async () => {
  const events: string[] = [];
  const [entered, held] = [gate(), gate<string>()];
  const providers = [{ provide: token('Database'), useValue: { onStop: () => events.push('stop') } }];
  const controllers = [route('GET', '/slow', () => (entered.open(), held.opened)), route('GET', '/fast', () => 'fast')];
  const { app, port, url } = await serve({
    controllers,
    providers,
    shutdown: patient,
    finalizers: [(ctx) => events.push(ctx.req.path)],
  });
  const [busy, idle] = [openSocket(port, request('/slow')), openSocket(port, request('/fast'))];
  await entered.opened;
  await until(() => idle.received().endsWith('fast'));

  const closing = app.close();
  await idle.closed;
  await expect(fetch(url)).rejects.toThrow();
  held.open('done');
  expect(await busy.closed).toMatch(/Connection: close[^]*done$/);
  await closing;
  expect(events).toEqual(['/fast', '/slow', 'stop']);
});

test('an answer that has ended but is still on its way to a slow reader arrives whole', async () => {
  const size = 32 << 20;
  const answered = gate();
  const { app, port } = await serve({
    shutdown: patient,
    controllers: [route('GET', '/', () => (answered.open(), Buffer.alloc(size, 'a')))],
  });
  const client = openSocket(port, request('/'));
  client.socket.pause();
  await answered.opened;
  const closing = app.close();
  await new Promise((resolve) => setTimeout(resolve, 100));
  client.socket.resume();
  expect((await client.closed).split('\r\n\r\n')[1].length).toBe(size);
  await closing;
});

test('readiness goes off at once, while requests are still taken for delayMs', async () => {
  const { app, http } = await serve({ controllers: [health()], shutdown: { delayMs: 1500 } });
  const closing = app.close();
  await http.get('/readyz').set('Connection', 'keep-alive').expect(503).expect('Connection', 'close');
  await http.get('/livez').expect(200);
  await closing;
});

test('a request that outlasts drainMs is cut off, logged, finalized and has its providers stopped', async () => {
  const events: unknown[] = [];
  const entered = gate();
  const Lock = token('Lock');
  const providers = [
    { provide: Lock, scope: 'request' as const, useFactory: () => ({ onStop: () => events.push('unlock') }) },
  ];
  const stuck = route('GET', '/', function stuck(ctx) {
    ctx.resolve(Lock);
    entered.open();
    return new Promise(() => {});
  });
  const { app, port, logs } = await serve({
    controllers: [stuck],
    providers,
    shutdown: { drainMs: 20 },
    finalizers: [(_ctx, { aborted }) => events.push(aborted)],
  });
  const client = openSocket(port, request('/'));
  await entered.opened;
  await app.close();
  expect([await client.closed, events]).toEqual(['', [true, 'unlock']]);
  expect(logs).toEqual([expect.objectContaining({ level: 'warn', message: expect.stringContaining('handler stuck') })]);
});

test('silent and upgraded connections do not hold the close up', async () => {
  const { app, port } = await serve({ shutdown: { drainMs: 600_000 } });
  const upgrade = once(app.server, 'upgrade');
  const clients = [
    openSocket(port),
    openSocket(port, 'GET / HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: chat\r\n\r\n'),
  ];
  await upgrade;
  await app.close();
  expect(await Promise.all(clients.map(({ closed }) => closed))).toEqual(['', '']);
});

test.each(['SIGTERM', 'SIGINT'] as const)(
  '%s lets the request finish, stops the providers and ends the process with 0',
  async (signal) => {
    const { url, child, output } = await startServer(__dirname, process.execPath, ['fixtures/closes-on-signals.js']);
    const answer = fetch(url).then((response) => response.text());
    await until(() => output().includes('handling'));
    child.kill(signal);
    expect(await once(child, 'close')).toEqual([0, null]);
    expect([await answer, output()]).toEqual(['finished', expect.stringContaining('stopped')]);
  },
);

test('close() takes its signal listeners away', async () => {
  const before = process.listenerCount('SIGTERM');
  const { app } = await serve({ shutdown: { signals: true } });
  expect(process.listenerCount('SIGTERM')).toBe(before + 1);
  await app.close();
  expect(process.listenerCount('SIGTERM')).toBe(before);
});

test('close() straight after listen() leaves nothing listening, and the server closes once', async () => {
  const { app } = await boot({});
  const closed = jest.fn();
  app.server.on('close', closed);
  await Promise.all([app.listen(0), app.close()]);
  await until(() => closed.mock.calls.length > 0);
  expect([app.server.listening, closed.mock.calls.length]).toEqual([false, 1]);
});
