import { Controller, Get, Param, group, route, type Context } from 'tramline';
import { echo } from '../support/routes';
import { serve, until } from '../support/serve';

test('inside one controller a literal beats a parameter, whether it stands above or below it', async () => {
  @Controller('/above')
  class Above {
    @Get('/covers') covers() {
      return 'the covers';
    }
    @Get('/:id') one(@Param('id') id: string) {
      return id;
    }
  }
  @Controller('/below')
  class Below {
    @Get('/:id') one(@Param('id') id: string) {
      return id;
    }
    @Get('/covers') covers() {
      return 'the covers';
    }
  }
  const { http } = await serve({ controllers: [Above, Below] });
  for (const base of ['/above', '/below']) {
    await http.get(`${base}/covers`).expect('the covers');
    await http.get(`${base}/7`).expect('7');
  }
});

test('catch-alls and optional, constrained and partial parameters share one app, each with its own URLs', async () => {
  const patterns = ['/*', '/abc*', '/abcd', '/posts/:year?', '/:station([A-Z0-9]+)/level', '/fetch-:kind'];
  const { http } = await serve({ controllers: [...patterns, '/:module/:page.aspx'].map((path) => echo(path)) });
  const expected: [url: string, route: string, params: object][] = [
    ['/abcd', '/abcd', {}],
    ['/abce', '/abc*', { '*': 'e' }],
    ['/posts', '/posts/:year?', {}],
    ['/posts/1999', '/posts/:year?', { year: '1999' }],
    ['/K2/level', '/:station([A-Z0-9]+)/level', { station: 'K2' }],
    ['/k2/level', '/*', { '*': 'k2/level' }],
    ['/fetch-news', '/fetch-:kind', { kind: 'news' }],
    ['/shop/cart.aspx', '/:module/:page.aspx', { module: 'shop', page: 'cart' }],
  ];
  for (const [url, route, params] of expected) await http.get(url).expect({ route, params });
});

test("an outer group's resolver, interceptor, filter and finalizer see the inner group's parameter", async () => {
  const seen: Record<string, object> = {};
  const note = (step: string, { params }: Pick<Context, 'params'>) => (seen[step] = { ...params });
  const items = group({ path: '/items/:itemId', controllers: [route('GET', '/', () => JSON.parse('{'))] });
  const users = group({
    path: '/users/:userId',
    params: { userId: (_id, ctx) => note('resolver', ctx) },
    interceptors: [(ctx, next) => (note('interceptor', ctx), next())],
    filters: [(_error, ctx) => note('filter', ctx)],
    finalizers: [(ctx) => note('finalizer', ctx)],
    controllers: [items],
  });
  await (await serve({ controllers: [users] })).http.get('/users/1/items/2').expect(500);
  await until(() => seen.finalizer);
  const both = { userId: '1', itemId: '2' };
  expect(seen).toEqual({ resolver: both, interceptor: both, filter: both, finalizer: both });
});
