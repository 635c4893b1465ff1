import { Duplex, PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import serverless from 'serverless-http';
import { Injectable, route } from 'tramline';
import { boot, openSocket, serve, until } from '../support/serve';

const hello = route('ALL', '/', ({ body }) => (Buffer.isBuffer(body) ? 'hello' : (body ?? 'hello')));

test('a duplex stream that is emitted as a connection is served', async () => {
  const { app } = await boot({ controllers: [hello], limits: { body: 5, sendMs: 50 } });
  const [toServer, toClient] = [new PassThrough(), new PassThrough()];
  let received = '';
  toClient.on('data', (chunk) => (received += chunk));
  app.server.emit('connection', Duplex.from({ readable: toServer, writable: toClient }));
  for (const count of [1, 2]) {
    toServer.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n');
    await until(() => received.match(/hello/g)?.length === count);
    await sleep(150);
  }
  toServer.write(
    'POST / HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Type: text/plain\r\nContent-Length: 6\r\n\r\n',
  );
  await until(() => received.includes('413'));
  toServer.write('abcdef');
  await until(() => toClient.readableEnded);
});

describe.each(['handler', 'server'] as const)('serverless-http around app.%s', (part) => {
  const invoke = (app, path: string, body?: string): Promise<any> =>
    serverless(app[part])(
      { httpMethod: body ? 'POST' : 'GET', path, body, headers: body ? { 'content-type': 'application/json' } : {} },
      {},
    );

  test('keeps no request, so close() has none to wait for', async () => {
    const later = route('GET', '/later', async () => (await sleep(5), 'later'));
    const { app, logs } = await boot({ controllers: [hello, route('GET', '/async', async () => 'async'), later] });
    for (const path of ['/', '/async', '/later']) expect(await invoke(app, path)).toMatchObject({ statusCode: 200 });
    expect(await invoke(app, '/none')).toMatchObject({ statusCode: 404 });
    expect(await invoke(app, '/', '{"a":1}')).toMatchObject({ statusCode: 200, body: '{"a":1}' });
    await sleep(10);
    await app.close();
    expect(logs).toEqual([]);
  });

  test('runs a finalizer once, and does not tell it that the client has left', async () => {
    const finalize = jest.fn();
    const { app } = await boot({ controllers: [hello], finalizers: [(_ctx, outcome) => finalize(outcome)] });
    await invoke(app, '/');
    await sleep(10);
    expect(finalize.mock.calls).toMatchObject([[{ status: 200, aborted: false }]]);
  });
});

test.each([
  ['finish', 'end'],
  ['finish', 'close'],
  // Recent releases of Node 24 and 26 end the request before they close the response.
  ...(parseInt(process.versions.node) < 24 ? [['close', 'end']] : []),
])("a listener that is added in the response's %s hears the request's %s", async (outer, inner) => {
  const listener = jest.fn();
  const { port } = await serve({
    controllers: [route('GET', '/', ({ req, res }) => (res.on(outer, () => req.on(inner, listener)), 'a'))],
  });
  openSocket(port, 'GET / HTTP/1.1\r\nHost: a\r\n\r\n');
  await until(() => listener.mock.calls.length === 1);
});

test.each(['singleton', 'transient'] as const)('a %s is not started once the app has closed', async (scope) => {
  const onStart = jest.fn();
  @Injectable({ scope })
  class Pool {
    onStart = onStart;
  }
  const { app } = await boot({});
  await app.close();
  expect(() => app.resolve(Pool)).toThrow('The app has been closed, so Pool cannot be started');
  expect(onStart).not.toHaveBeenCalled();
});
