import { Injectable, redirect, route } from 'tramline';
import { echo } from '../support/routes';
import { serve, until } from '../support/serve';

test('app middleware knows the route before it runs, and sees 404, 405 and OPTIONS too', async () => {
  const seen: unknown[] = [];
  const middleware = [(req, _res, next) => (seen.push([req.route?.path, req.params]), next())];
  const { http } = await serve({ middleware, controllers: [echo('/users/:id')] });
  await http.get('/users/7');
  await http.get('/nope').expect(404);
  await http.post('/users/7').expect(405);
  await http.options('/users/7').expect(204);
  expect(seen).toEqual([['/users/:id', { id: '7' }], ...Array(3).fill([undefined, {}])]);
});

test('a middleware class is injected, and ctx.locals carries its state along', async () => {
  @Injectable()
  class Tenants {
    current = 'acme';
  }
  @Injectable()
  class Tenant {
    constructor(private readonly tenants: Tenants) {}
    use(_req, res, next) {
      res.locals.tenant = this.tenants.current;
      next();
    }
  }
  const { http } = await serve({ middleware: [Tenant], controllers: [route('GET', '/', (ctx) => ctx.locals.tenant)] });
  await http.get('/').expect('acme');
});

test("a middleware's promise may settle long before it calls next", async () => {
  const { http } = await serve({
    middleware: [async (_req, _res, next) => void setTimeout(next, 10)],
    controllers: [echo('/')],
  });
  await http.get('/').expect(200);
});

test('a second next() runs nothing, and is logged', async () => {
  const handler = jest.fn(async () => 'once');
  const twice = (_req, _res, next) => (next(), next());
  const { http, logs } = await serve({ middleware: [twice], controllers: [route('GET', '/', handler)] });
  await http.get('/').expect('once');
  expect(handler).toHaveBeenCalledTimes(1);
  expect(logs).toEqual([
    expect.objectContaining({ level: 'warn', message: expect.stringContaining('twice called next() more than once') }),
  ]);
});

test('an error further down is not thrown into the middleware that called next', async () => {
  const caught = jest.fn();
  const careful = (_req, _res, next) => {
    try {
      next();
    } catch (error) {
      caught(error);
    }
  };
  const { http } = await serve({ middleware: [careful], controllers: [route('GET', '/', () => JSON.parse('{'))] });
  await http.get('/').expect(500);
  expect(caught).not.toHaveBeenCalled();
});

test.each<[string, object]>([
  ['middleware', { middleware: [(_req, res) => res.redirect('/login')] }],
  ['middleware that calls next all the same', { middleware: [(_req, res, next) => (res.redirect('/login'), next())] }],
  ['a guard that returns it', { guards: [async () => redirect('/login')] }],
  ['a guard that answers and returns true', { guards: [({ res }) => (res.redirect('/login'), true)] }],
])('after a redirect from %s, nothing runs but finalizers', async (_name, early) => {
  const [later, finalizer] = [jest.fn(), jest.fn()];
  const controllers = [route('GET', '/', later, { guards: [later], interceptors: [later] })];
  const { http, logs } = await serve({ ...early, controllers, finalizers: [finalizer] });
  await http.get('/').expect(302).expect('Location', '/login');
  await until(() => finalizer.mock.calls.length === 1);
  expect([later.mock.calls, logs]).toEqual([[], []]);
});

test('middleware that begins an answer and calls next is told that nothing more runs', async () => {
  const begins = (_req, res, next) => (res.write('begun'), next(), res.end());
  const { http, logs } = await serve({ middleware: [begins], controllers: [echo('/')] });
  await http.get('/').expect(200, 'begun');
  expect(logs).toEqual([expect.objectContaining({ message: expect.stringContaining('begins has begun the answer') })]);
});

test('middleware gets exactly three arguments, and its throw keeps its status as its next(error) does', async () => {
  const wrapper = (...args: any[]) => args.at(-1)();
  const rejects = async () => Promise.reject(Object.assign(new Error('no'), { status: 401 }));
  await (await serve({ middleware: [wrapper, rejects] })).http.get('/').expect(401);
});
