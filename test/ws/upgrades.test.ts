import compression from 'compression';
import express from 'express';
import session from 'express-session';
import helmet from 'helmet';
import morgan from 'morgan';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import {
  Controller,
  Ctx,
  Get,
  group,
  Header,
  Int,
  Param,
  Post,
  Query,
  redirect,
  ResolvedParam,
  ResolveParam,
  route,
  UnauthorizedError,
  UseGuards,
  UseMiddleware,
  type Context,
  type MiddlewareFunction,
  type Outcome,
} from 'tramline';
import { LiveSocket, OnMessage, OnOpen, Socket, WebSocketController, websockets } from 'tramline/ws';
import { boot, gate, openSocket, until } from '../support/serve';
import { connect, HANDSHAKE, refusalOf, serveSockets, upgradeRequest } from './client';

@WebSocketController('/live')
class Live {
  @OnMessage('ping') ping() {
    return 'pong';
  }
}

test('an upgrade passes the steps of the app, its group and its class in order, once', async () => {
  const ran: string[] = [];
  const middleware =
    (name: string): MiddlewareFunction =>
    (_req, _res, next) => (ran.push(name), setImmediate(next));
  const guard = (name: string) => async () => ran.push(name) > 0;

  @WebSocketController('/:room')
  @UseMiddleware(middleware('class middleware'))
  @UseGuards(guard('class guard'))
  @ResolveParam('room', (id) => (ran.push('resolver'), id === '7' ? { title: 'Lobby' } : undefined))
  class Room {
    @OnMessage('room') room(@ResolvedParam('room') room: object) {
      return room;
    }
  }
  const steps = (level: string) => ({
    middleware: [middleware(`${level} middleware`)],
    guards: [guard(`${level} guard`)],
  });
  const controllers = [group({ path: '/rooms', controllers: [Room], ...steps('group') })];
  const { url, logs } = await serveSockets({ prefix: '/api', controllers, ...steps('app') });

  const client = await connect(`${url}/api/rooms/7`);
  for (let time = 0; time < 2; time++) expect((await client.ask('room')).data).toEqual({ title: 'Lobby' });
  const levels = ['app', 'group', 'class'];
  expect(ran).toEqual([
    ...levels.map((each) => `${each} middleware`),
    ...levels.map((each) => `${each} guard`),
    'resolver',
  ]);
  expect(await refusalOf(`${url}/api/rooms/8`)).toMatchObject({ status: 404 });
  expect(await refusalOf(`${url}/rooms/7`)).toMatchObject({ status: 404 });
  expect(logs).toEqual([]);
});

test('a refusal is an ordinary response, which filters and finalizers see', async () => {
  const outcomes: Outcome[] = [];
  const guard = ({ query }: Context) => {
    if (query.as === 'nobody') throw new UnauthorizedError('Sign in.', { headers: { 'WWW-Authenticate': 'Bearer' } });
    if (query.as === 'bug') throw new RangeError('bug');
    return query.as === 'moved' ? redirect('/login') : query.as === 'ada';
  };
  const { url } = await serveSockets({
    controllers: [Live],
    guards: [guard],
    filters: [(error: unknown) => (error instanceof RangeError ? 'x'.repeat(300_000) : Promise.reject(error))],
    finalizers: [(_: unknown, outcome: Outcome) => void outcomes.push(outcome)],
  });

  expect(await refusalOf(`${url}/live?as=nobody`)).toMatchObject({
    status: 401,
    headers: {
      'www-authenticate': 'Bearer',
      'content-type': expect.stringContaining('problem+json'),
      connection: 'close',
    },
    body: { detail: 'Sign in.' },
  });
  expect(await refusalOf(`${url}/live`)).toMatchObject({ status: 403 });
  expect(await refusalOf(`${url}/live?as=moved`)).toMatchObject({ status: 302, headers: { location: '/login' } });
  expect((await refusalOf(`${url}/live?as=bug`)).body).toHaveLength(300_000);
  await connect(`${url}/live?as=ada`);
  await until(() => outcomes.length === 5);
  expect(outcomes).toMatchObject([401, 403, 302, 500, 101].map((status) => ({ status, aborted: false })));
});

test('bad input for @OnOpen, and a path that a handler cannot take, are a 400 before the handshake', async () => {
  @WebSocketController('/rooms/:id')
  class Room {
    @OnOpen() open(@Query('since', Int, { required: true }) _since: number) {}
    @OnMessage('id') id(@Param('id', Int) _id: number) {}
  }
  const { url } = await serveSockets({ controllers: [Room] });
  expect((await refusalOf(`${url}/rooms/7`)).body).toMatchObject({ status: 400, errors: [{ path: 'since' }] });
  expect((await refusalOf(`${url}/rooms/x?since=1`)).body).toMatchObject({ status: 400, errors: [{ path: 'id' }] });
  await connect(`${url}/rooms/7?since=1`);
});

test("Express's middleware sets the headers of the 101, saves its session and logs", async () => {
  @WebSocketController('/live')
  @Header('X-Room', 'lobby')
  class Visits {
    @OnOpen() open(@Ctx() { req }: Context, @Socket() socket: LiveSocket) {
      socket.send('visits', (req as any).session.visits);
    }
  }
  const lines: string[] = [];
  const count: MiddlewareFunction = (req: any, _res, next) => (
    (req.session.visits = (req.session.visits ?? 0) + 1),
    next()
  );
  const middleware = [
    morgan(':url :status', { stream: { write: (line) => void lines.push(line) } }),
    helmet(),
    compression(),
    session({ secret: 'test', resave: false, saveUninitialized: false }),
    count,
  ];
  const { url, logs } = await serveSockets({ controllers: [Visits], middleware });

  const { headers } = await connect(`${url}/live`);
  expect(headers).toMatchObject({ 'x-room': 'lobby', 'x-content-type-options': 'nosniff', connection: 'Upgrade' });
  await until(() => lines.length > 0);
  expect(lines).toEqual(['/live 101\n']);
  const again = await connect(`${url}/live`, { headers: { cookie: headers['set-cookie']![0].split(';')[0] } });
  expect(await again.next()).toEqual({ event: 'visits', data: 2 });
  expect(logs).toEqual([]);
});

test('sockets and HTTP routes share paths and classes, and neither answers for the other', async () => {
  @WebSocketController(['/both', '/alias'])
  class Both extends Live {
    @Get() page() {
      return 'page';
    }
  }
  @Controller('/live')
  class Posts {
    @Post() post() {}
  }
  const controllers = [Live, Both, Posts, route('ALL', '/any/*rest', () => 'any')];
  const { app, url, http } = await serveSockets({ controllers });

  await http.get('/both').expect(200, 'page');
  expect((await (await connect(`${url}/alias`)).ask('ping')).data).toBe('pong');
  await http
    .get('/live')
    .expect(426, /takes WebSocket connections/)
    .expect('Upgrade', 'websocket');
  await http.put('/live').expect(405).expect('Allow', 'OPTIONS, POST');
  expect(await refusalOf(`${url}/any/thing`)).toMatchObject({ status: 404 });
  expect(app.routes().filter(({ method }) => method === 'WS')).toMatchObject(
    ['/live', '/both', '/alias'].map((path) => ({ path })),
  );
});

test('a request that middleware gives the verb of a socket is no upgrade', async () => {
  const override: MiddlewareFunction = (req, _res, next) => ((req.method = 'WS'), next());
  const { http } = await serveSockets({ controllers: [Live], middleware: [override] });
  await http.get('/live').expect(426);
});

test('an offer of another protocol leaves a request ordinary', async () => {
  const controllers = [Live, route('ALL', '/echo', ({ body }) => body ?? 'empty')];
  const { http } = await serveSockets({ controllers });
  const offer = { Connection: 'Upgrade, HTTP2-Settings', Upgrade: 'h2c', 'HTTP2-Settings': '' };
  await http.get('/echo').set(offer).expect(200, 'empty');
  await http.get('/live').set(offer).expect(426);
  const posted = await http.post('/echo').set(offer).send({ a: 1 });
  // Without its private names, an older Node cannot be asked to read the body of such a request.
  if (process.env.NODE_SHORTCUTS === 'off' && posted.status === 400)
    expect(posted.body.detail).toMatch(/Upgrade header/);
  else expect(posted.body).toEqual({ a: 1 });
});

test.each([
  ['Sec-WebSocket-Key', /Sec-WebSocket-Key/],
  ['Sec-WebSocket-Version', /Sec-WebSocket-Version/],
])('a handshake without %s is a 400 that names it', async (name, detail) => {
  const { port } = await serveSockets({ controllers: [Live] });
  const headers = HANDSHAKE.filter((line) => !line.startsWith(name));
  const [head, body] = (await openSocket(port, upgradeRequest('/live', headers)).closed).split('\r\n\r\n');
  expect(head).toMatch(/^HTTP\/1.1 400/);
  expect(JSON.parse(body).detail).toMatch(detail);
});

test.each(['end', 'resetAndDestroy'] as const)(
  'a client that leaves by %s while a guard decides is not opened',
  async (leave) => {
    const [verdict, open, outcomes] = [gate<boolean>(), jest.fn(), [] as Outcome[]];
    const guard = jest.fn(() => verdict.opened);
    @WebSocketController('/live')
    @UseGuards(guard)
    class Slow {
      @OnOpen() open() {
        open();
      }
    }
    const finalizers = [(_: unknown, outcome: Outcome) => void outcomes.push(outcome)];
    const { app, port, logs } = await serveSockets({ controllers: [Slow], finalizers });
    const { socket } = openSocket(port, upgradeRequest('/live'));
    await until(() => guard.mock.calls.length > 0);
    socket[leave]();
    await until(() => outcomes.length > 0);
    verdict.open(true);
    await app.close();
    expect([outcomes[0].status, open.mock.calls, logs]).toEqual([499, [], []]);
  },
);

test('an upgrade behind an unanswered request ends that connection, and not the process', async () => {
  const answer = gate();
  const { url, port } = await serveSockets({ controllers: [Live, route('GET', '/slow', () => answer.opened)] });
  const { closed } = openSocket(port, `GET /slow HTTP/1.1\r\nHost: localhost\r\n\r\n${upgradeRequest('/live')}`);
  expect(await closed).toBe('');
  answer.open();
  await connect(`${url}/live`);
});

test('app.update() changes the sockets of new connections, and leaves open ones alone', async () => {
  const { app, url } = await serveSockets({});
  await app.update({ controllers: [Live] });
  const client = await connect(`${url}/live`);
  await app.update({ controllers: [] });
  expect(await refusalOf(`${url}/live`)).toMatchObject({ status: 404 });
  expect((await client.ask('ping')).data).toBe('pong');
});

test('a server that the app runs in can hand its upgrades on', async () => {
  const guard = ({ req }: Context) => req.get('x-key') === 'right';
  const { app } = await boot({ plugins: [websockets()], controllers: [Live], guards: [guard] });
  const server = express().use(app.handler).listen(0, '127.0.0.1');
  server.on('upgrade', (...upgrade) => app.server.emit('upgrade', ...upgrade));
  await once(server, 'listening');
  try {
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/live`;
    expect(await refusalOf(url)).toMatchObject({ status: 403 });
    const client = await connect(url, { headers: { 'x-key': 'right' } });
    await app.close();
    expect((await client.closed).code).toBe(1001);
  } finally {
    server.close();
  }
});
