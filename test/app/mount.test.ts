import express from 'express';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import supertest from 'supertest';
import { group, HttpRequest, mount, route } from 'tramline';
import { echo } from '../support/routes';
import { boot, gate, serve } from '../support/serve';

const where = (req, res) => res.json([req.baseUrl, req.url, req.originalUrl, req.params]);

describe("mount() in the app's middleware", () => {
  test('strips its path, at a segment boundary, and answers before any guard', async () => {
    const { http } = await serve({ guards: [() => false], middleware: [mount(['/old', '/t/:tenant'], where)] });
    await http.get('/old').expect(['/old', '/', '/old', {}]);
    await http.get('/old?a=1').expect(['/old', '/?a=1', '/old?a=1', {}]);
    await http.get('/t/a%20b/c/').expect(['/t/a%20b', '/c/', '/t/a%20b/c/', { tenant: 'a b' }]);
    await http.get('/older').expect(404);
  });

  test('restores the request for the route when a Router or a sub-app passes it on', async () => {
    const router = express.Router().get('/:other', (_req, _res, next) => next());
    const after = route('GET', '/old/:id', ({ req }) => [
      req.baseUrl,
      req.url,
      req.params,
      req.route?.path,
      req instanceof HttpRequest,
    ]);
    const { http } = await serve({ middleware: [mount('/old', router, express())], controllers: [after] });
    await http.get('/old/7?a').expect(['', '/old/7?a', { id: '7' }, '/old/:id', true]);
  });

  test('keeps a rewrite of the rest', async () => {
    const { http } = await serve({
      middleware: [mount('/a', (req, _res, next) => ((req.url = '/new'), next()))],
      controllers: [echo('/a/new')],
    });
    await http.get('/a/old').expect(200);
  });

  test('runs its own error handlers, and gives the filters what they do not take', async () => {
    const rejects = async () => Promise.reject(new Error('boom'));
    const handles = (error, _req, res, _next) => res.status(418).send(error.message);
    const middleware = [mount('/own', rejects, where, handles), mount('/ours', rejects)];
    const { http } = await serve({ middleware, filters: [(_error, { req }) => req.url] });
    await http.get('/own').expect(418, 'boom');
    await http.get('/ours/x').expect(500, '/ours/x');
  });
});

describe('mount() in controllers', () => {
  test('is a wildcard route behind the guards, with the body unread', async () => {
    const router = express.Router().post('/echo', async (req, res) => res.json([req.baseUrl, await text(req)]));
    const controllers = [
      group({ path: '/v1', guards: [(ctx) => ctx.query.key === 'yes'], controllers: [mount('/old', router)] }),
      echo('/v1/old/moved'),
    ];
    const { http } = await serve({ controllers });
    await http.post('/v1/old/echo').expect(403);
    await http.post('/v1/old/echo?key=yes').type('json').send('{ "a": 1 }').expect(['/v1/old', '{ "a": 1 }']);
    await http.get('/v1/old/moved').expect(200);
    await http.get('/v1/old/nope?key=yes').expect(404);
  });
});

describe('app.handler', () => {
  const controllers = [
    route('GET', '/users/:id', ({ req, params }) => [req.baseUrl, req.originalUrl, params]),
    route('POST', '/echo', (ctx) => ctx.body),
    group({ path: '/sealed', sealed: true, controllers: [echo('/a')] }),
  ];

  test('serves any node:http server', async () => {
    const http = supertest(createServer((await boot({ controllers })).app.handler));
    await http.get('/users/1').expect(['', '/users/1', { id: '1' }]);
    await http
      .get('/nope')
      .expect(404)
      .expect('Content-Type', /problem/);
  });

  test('runs inside Express, and passes on what it does not match as it came', async () => {
    const host = express().set('name', 'host').use(express.json());
    host.use('/new', (await boot({ controllers })).app.handler);
    host.use((req, res) => res.json(['host', req.url, req.baseUrl, req.app.get('name'), req instanceof HttpRequest]));
    const http = supertest(host);
    await http.get('/new/users/1').expect(['/new', '/new/users/1', { id: '1' }]);
    await http.post('/new/echo').send({ a: 1 }).expect({ a: 1 });
    await http.get('/new/%6Eope').expect(['host', '/new/%6Eope', '', 'host', false]);
    await http.delete('/new/users/1').expect(['host', '/new/users/1', '', 'host', false]);
    await http.get('/new/sealed/nope').expect(404);
  });

  test('sets no deadline on what it has passed on', async () => {
    const { app } = await boot({ limits: { handlerMs: 10 } });
    await supertest(express().use(app.handler, (_req, res) => void setTimeout(() => res.send('slow'), 60)))
      .get('/')
      .expect('slow');
  });
});

describe('nothing gets past a mount', () => {
  const refuse = (_req, res) => res.sendStatus(401);

  test("by next('route') or next('router') among its handlers", async () => {
    const leave = (req, _res, next) => next(req.query.signal);
    const { http } = await serve({
      middleware: [mount('/admin', leave, refuse)],
      controllers: [echo('/admin/x'), echo('/*')],
    });
    await http.get('/admin/x?signal=route').expect(401);
    await http.get('/admin/x?signal=router').expect(404);
  });

  test('nor past a guarded route to a Router that ignores case', async () => {
    const router = express.Router().get(['/admin/x', '/open'], where);
    const { http } = await serve({
      controllers: [echo('/admin/x', 'GET', { guards: [() => false] }), mount('/', router)],
    });
    await http.get('/ADMIN/x').expect(400);
    await http.get('/OPEN').expect(200);
  });
});

test('a sub-app that answers from a callback after the deadline is logged, and the process lives', async () => {
  const late = gate<() => void>();
  const subApp = express().get('/', (_req, res) => late.open(() => res.json({})));
  const { http, logs } = await serve({ limits: { handlerMs: 20 }, controllers: [mount('/', subApp)] });
  await http.get('/').expect(503);
  (await late.opened)();
  expect(logs.at(-1)?.message).toBe('A second answer was dropped.');
});

test('app.handler serves nothing once the providers have stopped', async () => {
  const { app } = await boot({ controllers: [echo('/')] });
  await app.close();
  await supertest(createServer(app.handler)).get('/').expect(503);
});
