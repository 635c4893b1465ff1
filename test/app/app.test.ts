import { execFileSync } from 'node:child_process';
import { get } from 'node:https';
import { text } from 'node:stream/consumers';
import pino from 'pino';
import supertest from 'supertest';
import {
  Controller,
  createApp,
  defineApp,
  Get,
  health,
  mount,
  Param,
  ResolveParam,
  route,
  UseFilters,
  UseGuards,
} from 'tramline';
import { echo } from '../support/routes';
import { boot, serve } from '../support/serve';

test('routes() and match() describe routes, and run nothing', async () => {
  const ran = jest.fn();
  const cors = () => ran();
  const notFound = () => ran();
  const findUser = () => ran();
  class SignedIn {
    canActivate() {
      ran();
    }
  }
  @Controller('/users/:id')
  @UseGuards(SignedIn)
  class Users {
    @Get() @UseFilters(notFound) @ResolveParam('id', findUser) one(@Param('id') _id: number) {}
  }
  const middleware = [cors, mount('/users', cors), mount('/elsewhere', cors)];
  const { app } = await boot(defineApp({ prefix: '/api', middleware, controllers: [Users] }));
  expect(app.routes()).toEqual([
    {
      method: 'GET',
      path: '/api/users/:id',
      controller: Users,
      handler: 'one',
      middleware: ['cors', 'mount(/api/users)'],
      guards: ['SignedIn'],
      resolvers: ['findUser'],
      interceptors: [],
      filters: ['notFound'],
      finalizers: [],
      meta: expect.any(Function),
    },
  ]);
  expect(app.match('get', '/api/users/a%20b?x=1')).toEqual({ route: app.routes()[0], params: { id: 'a b' } });
  expect([app.match('POST', '/api/users/1'), app.match('GET', '/%zz'), ran.mock.calls]).toEqual([
    undefined,
    undefined,
    [],
  ]);
});

test('supertest takes the server unstarted', async () => {
  const { app } = await boot({ controllers: [echo('/')] });
  await supertest(app.server).get('/').expect(200);
});

test('listen() binds to loopback, and rejects with the cause when it cannot', async () => {
  const { url, port } = await serve({});
  const { app } = await boot({});
  expect(url).toBe(`http://127.0.0.1:${port}`);
  await expect(app.listen(port)).rejects.toMatchObject({ code: 'EADDRINUSE' });
  await expect(app.listen('http')).rejects.toThrow(/takes a port/);
  await expect(app.listen(0, (() => {}) as any)).rejects.toThrow(/takes a host/);
  await expect(app.listen('0')).resolves.toMatch(/^http:/);
  await app.close();
  await expect(app.listen(0)).rejects.toThrow(/closed/);
});

test('https serves TLS', async () => {
  const args =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout - -out -';
  const pem = execFileSync('openssl', args.split(' '), { stdio: 'pipe' });
  const { url } = await serve({
    https: { key: pem, cert: pem },
    controllers: [route('GET', '/', ({ req }) => req.protocol)],
  });
  expect(
    await new Promise((resolve, reject) => get(url, { ca: pem }, (res) => resolve(text(res))).on('error', reject)),
  ).toBe('https');
});

describe('health()', () => {
  test('is ready while its checks pass, and names those that do not without saying why', async () => {
    let isUp = true;
    const checks = { cache: () => isUp, database: async () => isUp || Promise.reject(new Error('password is wrong')) };
    const refuse = () => false;
    const { http, logs } = await serve({ guards: [refuse], controllers: [health({ checks, skip: [refuse] })] });
    await http.get('/readyz').expect(200, { status: 'ok' }).expect('Cache-Control', 'no-store');
    isUp = false;
    expect((await http.get('/readyz').expect(503)).body.detail).toBe('Not ready: cache, database.');
    await http.get('/livez').expect(200);
    expect(logs.map(({ err }) => err.message)).toEqual(['password is wrong']);
  });
});

describe('the logger', () => {
  const failing = [route('GET', '/:any', () => Promise.reject(new Error('boom')))];

  test("may be pino, whose line has the request's id and the stack", async () => {
    const lines: any[] = [];
    const { http } = await serve({
      logger: pino({}, { write: (line) => lines.push(JSON.parse(line)) }),
      controllers: failing,
    });
    const { body } = await http.get('/a');
    expect(lines).toEqual([
      expect.objectContaining({
        level: 50,
        requestId: body.requestId,
        err: expect.objectContaining({ stack: expect.stringContaining('boom') }),
      }),
    ]);
  });

  test('is the console by default, and nothing with false', async () => {
    const printed = jest.spyOn(console, 'error').mockImplementation(() => {});
    await supertest((await createApp({ controllers: failing, logger: false })).server).get('/a');
    const { body } = await supertest((await createApp({ controllers: failing })).server).get('/a');
    expect(printed.mock.calls).toEqual([['%s', expect.stringContaining(body.requestId), expect.any(Error)]]);
    printed.mockRestore();
  });

  test('takes the id that middleware has given the request', async () => {
    const { http, logs } = await serve({
      middleware: [(req: any, _res, next) => ((req.id = 7), next())],
      controllers: failing,
    });
    expect([(await http.get('/a')).body.requestId, logs[0].requestId]).toEqual(['7', '7']);
  });
});
