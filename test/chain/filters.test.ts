import createError from 'http-errors';
import {
  Catch,
  ConflictError,
  Controller,
  Get,
  Header,
  HttpCode,
  HttpError,
  NotFoundError,
  redirect,
  route,
  UseFilters,
} from 'tramline';
import { echo } from '../support/routes';
import { serve, until } from '../support/serve';

const throwing = (error: unknown, options?: object, path = '/') =>
  route(
    'GET',
    path,
    () => {
      throw error;
    },
    options,
  );

function answering(text: string, ...types: any[]) {
  @Catch(...types)
  class Answering {
    catch() {
      return text;
    }
  }
  return Answering;
}

describe('without a filter', () => {
  test('an HttpError is problem+json', async () => {
    const { http, logs } = await serve({ controllers: [throwing(new ConflictError('That name is taken.'))] });
    await http
      .get('/')
      .expect('Content-Type', /^application\/problem\+json/)
      .expect(409, { type: 'about:blank', title: 'Conflict', status: 409, detail: 'That name is taken.' });
    expect(logs).toEqual([]);
  });

  test('an error of http-errors keeps its status and headers, and its text only if exposed', async () => {
    const controllers = [
      throwing(createError(429, 'Slow down.', { headers: { 'Retry-After': '5' } })),
      throwing(createError(502, 'secret'), {}, '/upstream'),
    ];
    const { http } = await serve({ controllers });
    expect((await http.get('/').expect(429).expect('Retry-After', '5')).body.detail).toBe('Slow down.');
    expect((await http.get('/upstream').expect(502)).text).not.toContain('secret');
  });

  test("an upstream client's error with a status is a 500, while middleware's keeps it as in Express", async () => {
    const error = () => Object.assign(new Error('secret'), { status: 401 });
    const { http } = await serve({
      controllers: [throwing(error()), echo('/passed', 'GET', { middleware: [(_req, _res, next) => next(error())] })],
    });
    await http.get('/').expect(500);
    await http.get('/passed').expect(401, { type: 'about:blank', title: 'Unauthorized', status: 401 });
  });

  test('anything else is a 500 that shows only the id that it is logged with', async () => {
    const error = new Error('password=hunter2');
    const { http, logs } = await serve({ controllers: [throwing(error)] });
    const { body } = await http.get('/?token=secret').expect(500);
    expect(body).toEqual({
      type: 'about:blank',
      title: 'Internal Server Error',
      status: 500,
      requestId: expect.any(String),
    });
    expect(logs).toEqual([
      {
        level: 'error',
        message: 'The request failed.',
        err: error,
        requestId: body.requestId,
        method: 'GET',
        path: '/',
        route: '/',
      },
    ]);
  });

  test("an error's answer drops the success's defaults and body headers, and keeps middleware's", async () => {
    @Controller()
    class Report {
      @Get() @HttpCode(201) @Header('Cache-Control', 'max-age=600') @Header('Content-Type', 'text/csv') csv() {
        throw new NotFoundError();
      }
    }
    const middleware = [
      (_req, res, next) => (res.set({ 'X-Kept': 'yes', 'Content-Disposition': 'attachment' }), next()),
    ];
    const { headers } = await (
      await serve({ middleware, controllers: [Report] })
    ).http
      .get('/')
      .expect(404)
      .expect('X-Kept', 'yes')
      .expect('Content-Type', /problem/);
    expect([headers['cache-control'], headers['content-disposition']]).toEqual([undefined, undefined]);
  });
});

test('own 404 and error pages take thrown, rejected and passed errors, whatever the order of the filters', async () => {
  const filters = [answering('error page'), answering('404 page', NotFoundError)];
  const controllers = [
    throwing(new Error('thrown'), {}, '/thrown'),
    route('GET', '/rejected', () => Promise.reject(new Error('rejected'))),
    echo('/passed', 'GET', { middleware: [(_req, _res, next) => next(new Error('passed'))] }),
  ];
  for (const order of [filters, filters.toReversed()]) {
    const { http, logs } = await serve({ controllers, filters: order });
    for (const path of ['/thrown', '/rejected', '/passed']) await http.get(path).expect(500, 'error page');
    await http.get('/nope').expect(404, '404 page');
    await http.post('/thrown').expect(405, 'error page').expect('Allow', 'GET, HEAD, OPTIONS');
    await until(() => logs.length === 3);
    expect(logs.map(({ err }) => err.message)).toEqual(['thrown', 'rejected', 'passed']);
  }
});

test('the nearest level is asked first, then the nearest error class', async () => {
  @Controller()
  @UseFilters(answering('class, exact', ConflictError))
  class Nested {
    @Get('/a') @UseFilters(answering('method, Error', Error), answering('method, HttpError', HttpError)) a() {
      throw new ConflictError();
    }
    @Get('/b') @UseFilters(answering('method, other', TypeError)) b() {
      throw new ConflictError();
    }
  }
  const { http } = await serve({ controllers: [Nested] });
  await http.get('/a').expect(409, 'method, HttpError');
  await http.get('/b').expect(409, 'class, exact');
});

test('a throw from a filter goes outward', async () => {
  const translate = async () => Promise.reject(new ConflictError('translated'));
  const { http, logs } = await serve({
    filters: [(error: any) => error.detail],
    controllers: [throwing(new RangeError(), { filters: [translate] })],
  });
  await http.get('/').expect(409, 'translated');
  expect(logs).toEqual([]);
});

test('a filter may set another status, or redirect; a fault that it puts right is not logged', async () => {
  const invalid = (_error, ctx) => (ctx.res.status(422), { invalid: true });
  const { http, logs } = await serve({
    controllers: [throwing(new RangeError(), { filters: [invalid] })],
    filters: [() => redirect('/home')],
  });
  await http.get('/').expect(422, { invalid: true });
  await http.get('/nope').expect(302).expect('Location', '/home');
  expect(logs).toEqual([]);
});

test("Express's (err, req, res, next) answers, or passes on", async () => {
  const passesOn = (error, _req, _res, next) => setTimeout(() => next(error), 1);
  const answers = (error, req, res, _next) => res.status(418).send(`${req.path}: ${error.message}`);
  const { http } = await serve({
    filters: [answers],
    controllers: [throwing(new Error('boom'), { filters: [passesOn] })],
  });
  await http.get('/').expect(418, '/: boom');
});

test("a filter's own bug ends in a 500, with both errors in the log", async () => {
  const { http, logs } = await serve({ filters: [() => JSON.parse('{')], controllers: [throwing(new Error('first'))] });
  await http
    .get('/')
    .expect(500)
    .expect('Content-Type', /problem/);
  expect(logs.map(({ err }) => err.name)).toEqual(['Error', 'SyntaxError']);
});

test("a filter's throw never goes back inward", async () => {
  const translate = () => Promise.reject(new NotFoundError('translated'));
  const controllers = [throwing(new RangeError(), { filters: [answering('inner', NotFoundError)] })];
  expect((await (await serve({ filters: [translate], controllers })).http.get('/').expect(404)).body.detail).toBe(
    'translated',
  );
});
