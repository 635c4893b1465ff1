import { Controller, forward, Get, Header, HttpCode, mount, route, Skip } from 'tramline';
import { echo } from '../support/routes';
import { serve, until } from '../support/serve';

const target = route('ALL', '/new/:id', ({ req, params, query }) => ({
  params,
  query,
  method: req.method,
  originalUrl: req.originalUrl,
}));
const signedIn = (req, res, next) => (req.headers.authorization ? next() : res.sendStatus(401));

test('forward() gives the params and query of the new URL, and keeps originalUrl', async () => {
  const old = route('GET', '/old/:name', (ctx) => forward(`/new/${ctx.params.name}?from=${ctx.query.q}`));
  const { http } = await serve({ controllers: [old, target] });
  await http
    .get('/old/7?q=a')
    .expect({ params: { id: '7' }, query: { from: 'a' }, method: 'GET', originalUrl: '/old/7?q=a' });
});

test('app middleware that changes the URL or the verb has the request matched again', async () => {
  const counted = jest.fn((req, _res, next) => (void req.query, next()));
  const rewrite = (req, _res, next) => (Object.assign(req, { url: '/new/9?b=2', method: 'put' }), next());
  const { http } = await serve({ middleware: [counted, rewrite], controllers: [target] });
  await http
    .get('/unknown?a=1')
    .expect({ params: { id: '9' }, query: { b: '2' }, method: 'PUT', originalUrl: '/unknown?a=1' });
  expect(counted).toHaveBeenCalledTimes(1);
});

test('a route that skips authentication is no door into one that does not', async () => {
  const rewrite = (req, _res, next) => ((req.url = req.query.to ?? req.url), next());
  @Controller()
  class Doors {
    @Get('/door') @Skip(signedIn) door() {
      return forward('/vault');
    }
    @Get('/vault') vault() {
      return 'gold';
    }
  }
  const { http } = await serve({ middleware: [signedIn, rewrite], controllers: [Doors] });
  await http.get('/door').expect(401);
  await http.get('/door?to=/vault').expect(401);
  await http.get('/door').set('Authorization', 'yes').expect('gold');
});

test('a mount counts as run only where its path matched', async () => {
  const ownsIt = (req, res, next) => (req.params.id === '1' ? next() : res.sendStatus(403));
  const controllers = [
    route('GET', ['/door', '/users/1/door'], (ctx) => forward(ctx.query.to as string)),
    echo(['/admin/x', '/users/:id/x']),
  ];
  const { http } = await serve({ middleware: [mount('/admin', signedIn), mount('/users/:id', ownsIt)], controllers });
  await http.get('/door?to=/admin/x').expect(401);
  await http.get('/users/1/door?to=/users/2/x').expect(403);
  await http.get('/users/1/door?to=/users/1/x').expect(200);
});

test("the answer has none of the first route's defaults; both routes' finalizers and shared resolvers run once", async () => {
  const [shared, first, resolver] = [jest.fn(), jest.fn(), jest.fn(() => 1)];
  @Controller()
  class First {
    @Get('/old/:id') @HttpCode(202) @Header('X-Old', 'yes') old() {
      return forward('/new/1');
    }
  }
  const { http } = await serve({
    finalizers: [shared],
    params: { id: resolver },
    controllers: [First, target, route('GET', '/older/:id', () => forward('/old/1'), { finalizers: [first] })],
  });
  expect((await http.get('/older/1').expect(200)).headers['x-old']).toBeUndefined();
  await until(() => shared.mock.calls.length > 0);
  expect([shared, first, resolver].map(({ mock }) => mock.calls.length)).toEqual([1, 1, 1]);
});

test("forward() works with or without the app's prefix", async () => {
  const { http } = await serve({
    prefix: '/api',
    controllers: [route('GET', '/go', (ctx) => forward(ctx.query.to as string)), target],
  });
  await http.get('/api/go?to=/new/1').expect(200);
  await http.get('/api/go?to=/api/new/1').expect(200);
});

test('forwarding to nowhere is 404, and to a bad path 400', async () => {
  const { http } = await serve({
    controllers: [route('GET', '/go', (ctx) => forward(ctx.query.to as string)), target],
  });
  await http.get('/go?to=/nope').expect(404);
  await http.get('/go?to=/new/..').expect(400);
});

test('forward() stays under the text that a prefix with a parameter has matched', async () => {
  const { http } = await serve({
    prefix: '/:tenant',
    controllers: [route('GET', '/old', () => forward('/new/1')), target],
  });
  expect((await http.get('/acme/old')).body.params).toEqual({ tenant: 'acme', id: '1' });
});

test('a resolver looks up again when any parameter has changed', async () => {
  const controllers = [
    route('GET', '/users/:userId/posts/:postId/moved', () => forward('/users/2/posts/5')),
    route('GET', '/users/:userId/posts/:postId', (ctx) => ctx.resolvedParam('postId')),
  ];
  const { http } = await serve({ params: { postId: (id, ctx) => ({ id, owner: ctx.params.userId }) }, controllers });
  await http.get('/users/1/posts/5/moved').expect({ id: '5', owner: '2' });
});
