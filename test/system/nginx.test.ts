import { once } from 'node:events';
import { Server } from 'socket.io';
import { io } from 'socket.io-client';
import supertest from 'supertest';
import { Body, Controller, Post, route, sse, Unchecked, UploadedFile, UploadedFiles } from 'tramline';
import { gate, openSocket, serve, until } from '../support/serve';

const { Nginx } = require('../../samples/realworld/cluster/nginx');
const { Sandbox } = require('../../samples/realworld/cluster/sandbox');

const MIB = 1024 * 1024;

@Controller()
class Uploads {
  @Post('/files')
  files(@UploadedFiles('file') files: UploadedFile[]) {
    return files.map(({ size }) => size);
  }

  @Post('/json')
  json(@Body(Unchecked) _body: unknown) {}
}

const cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  // All at once, so that one which fails cannot leave nginx running.
  await Promise.all(cleanUps.splice(0).map(async (cleanUp) => cleanUp()));
});

/** An app behind nginx, which is configured by the block in docs/deployment.md. */
async function behindNginx() {
  const secondEvent = gate();
  async function* events() {
    yield { data: 'first' };
    await secondEvent.opened;
    yield { data: 'second' };
  }
  const served = await serve({
    trustProxy: '127.0.0.1',
    controllers: [
      Uploads,
      route('GET', '/events', () => sse(events())),
      route('GET', '/seen', ({ req }) => ({ origin: `${req.protocol}://${req.host}`, ip: req.ip, ...req.headers })),
    ],
  });
  const sandbox = new Sandbox();
  cleanUps.push(() => sandbox.close());
  const port: number = await sandbox.freePort();
  // The one app stands in for both instances of the manual.
  await new Nginx(sandbox, port, [served, served]).start();
  const url = `http://127.0.0.1:${port}`;
  return { app: served.app, port, url, http: supertest(url), secondEvent };
}

it('passes every upload that the app takes, and leaves the refusal of a large body to the app', async () => {
  const { http } = await behindNginx();
  await http
    .post('/files')
    .attach('file', Buffer.alloc(1.5 * MIB), 'photo.png')
    .expect(200, [1.5 * MIB]);

  const sizes: number[] = Array(10).fill(10 * MIB);
  await sizes
    .reduce((post, size) => post.attach('file', Buffer.alloc(size), 'scan.png'), http.post('/files'))
    .expect(200, sizes);

  await http
    .post('/json')
    .send(['a'.repeat(MIB)])
    .expect(413)
    .expect('Content-Type', /problem\+json/);
});

it('passes a WebSocket, and no other upgrade', async () => {
  const { app, url, http } = await behindNginx();
  const server = new Server(app.server);
  server.on('connection', (socket) => socket.on('echo', (text, reply) => reply(text)));
  const client = io(url, { transports: ['websocket'], reconnection: false, timeout: 10_000 });
  cleanUps.push(
    () => server.engine.close(),
    () => client.close(),
  );
  await new Promise<void>((resolve, reject) => client.on('connect', resolve).on('connect_error', reject));
  expect(await client.emitWithAck('echo', 'hello')).toBe('hello');

  const { body } = await http.get('/seen').set({ Connection: 'Upgrade', Upgrade: 'h2c' }).expect(200);
  expect([body.connection, body.upgrade]).toEqual([undefined, undefined]);
});

it('keeps the host and the port that the client used, and replaces forged headers', async () => {
  const { url, http } = await behindNginx();
  expect((await http.get('/seen')).body.origin).toBe(url);

  const forged = { 'X-Forwarded-Host': 'forged.test', 'X-Forwarded-Proto': 'https', 'X-Forwarded-For': '192.0.2.1' };
  for (const host of ['shop.test', 'shop.test:8443', '[::1]', '[::1]:8443']) {
    const { body } = await http.get('/seen').set({ ...forged, Host: host });
    expect(body).toMatchObject({ origin: `http://${host}`, host, ip: '127.0.0.1' });
  }
});

it('passes each event on as it comes', async () => {
  const { port, secondEvent } = await behindNginx();
  const { received } = openSocket(port, 'GET /events HTTP/1.1\r\nHost: shop.test\r\n\r\n');
  await until(() => received().includes('first'));
  expect(received()).not.toContain('second');
  secondEvent.open();
  await until(() => received().includes('second'));
});

it('uses its connection to the app again', async () => {
  const { app, port } = await behindNginx();
  let connections = 0;
  app.server.on('connection', () => connections++);
  // One client connection stays with one of nginx's workers, which have a pool each.
  const { socket, received } = openSocket(port);
  await once(socket, 'connect');
  for (let count = 1; count <= 5; count++) {
    socket.write('GET /seen HTTP/1.1\r\nHost: shop.test\r\n\r\n');
    await until(() => received().split('200 OK').length > count);
  }
  expect(connections).toBe(1);
});
