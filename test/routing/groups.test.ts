import {
  Controller,
  Get,
  group,
  Inject,
  Injectable,
  mount,
  Param,
  Req,
  route,
  token,
  type HttpRequest,
} from 'tramline';
import { echo } from '../support/routes';
import { bootProblems, serve } from '../support/serve';

test('every step of nested groups sees every parameter', async () => {
  const seen: object[] = [];
  const middleware = [(req, _res, next) => (seen.push({ ...req.params }), next())];
  const guards = [(ctx) => seen.push({ ...ctx.params }) > 0];
  @Controller()
  class Item {
    @Get() one(@Param('userId') userId: number, @Param('itemId') itemId: number) {
      return [userId, itemId];
    }
  }
  const items = group({ path: '/items/:itemId', guards, controllers: [Item] });
  const { http } = await serve({ controllers: [group({ path: '/users/:userId', middleware, controllers: [items] })] });
  await http.get('/users/1/items/2').expect(200, [1, 2]);
  expect(seen).toEqual(Array(2).fill({ userId: '1', itemId: '2' }));
});

test('versions stand side by side, and a tenant prefix beside them', async () => {
  const version = (name: string) =>
    group({ path: name, controllers: [route('GET', '/status', (ctx) => [name, ctx.params])] });
  const { http } = await serve({ prefix: 'api/', controllers: [version('/v1'), version('/v2'), version('/:company')] });
  await http.get('/api/v1/status').expect(['/v1', {}]);
  await http.get('/api/v2/status').expect(['/v2', {}]);
  await http.get('/api/acme/status').expect(['/:company', { company: 'acme' }]);
  await http.get('/v1/status').expect(404);
});

test('the prefix also goes before mounts', async () => {
  const { http } = await serve({
    prefix: '/api',
    middleware: [mount('/old', (req, res) => res.json([req.baseUrl, req.url]))],
  });
  await http.get('/api/old/a').expect(['/api/old', '/a']);
  await http.get('/old/a').expect(404);
});

test('one controller at several places knows which from req.baseUrl', async () => {
  let instances = 0;
  @Controller('/where')
  class Where {
    readonly serial = ++instances;
    @Get() where(@Req() req: HttpRequest) {
      return { base: req.baseUrl };
    }
  }
  const inner = group({ path: '{/:lang}/b', controllers: [Where] });
  const { http } = await serve({ controllers: [Where, group({ path: '/a', controllers: [Where, inner] })] });
  await http.get('/where').expect({ base: '' });
  await http.get('/a/where?x=/y').expect({ base: '/a' });
  await http.get('/a/b/where').expect({ base: '/a/b' });
  await http.get('/a/f%20r/b/where').expect({ base: '/a/f%20r/b' });
  expect(instances).toBe(1);
});

test('routes can be made from data', async () => {
  const pages = [
    { path: '/about', text: 'About us' },
    { path: '/terms', text: 'Terms' },
  ];
  const { http } = await serve({ controllers: [pages.map(({ path, text }) => route('get', path, () => text))] });
  for (const { path, text } of pages) await http.get(path).expect(text);
});

describe('a sealed group', () => {
  const sealed = (path: string, ...controllers: any[]) => group({ path, sealed: true, controllers });

  test('lets no path slide into a looser route', async () => {
    const { http } = await serve({
      controllers: [
        echo('/price/:sku/:max'),
        sealed('/price/low', echo('/:sku/:max')),
        echo('/users/:userId/posts'),
        sealed('/users/self', echo('/profile')),
      ],
    });
    await http.get('/price/low/X1').expect(404);
    await http.post('/price/low/X1').expect(404);
    await http.get('/price/low/X1/5').expect(200);
    await http.get('/price/lower/X1').expect(200);
    await http.get('/users/self/posts').expect(404);
    await http.get('/users/7/posts').expect(200);
  });

  test('holds when its own routes pass a request on, and when it is nested', async () => {
    const passes = echo('/a', 'GET', { middleware: [(_req, _res, next) => next('route')] });
    const { http } = await serve({
      controllers: [echo('/*'), sealed('/api', passes, echo('/:x/:y'), sealed('/inner', echo('/b')))],
    });
    await http.get('/api/a').expect(404);
    await http.get('/api/inner/c').expect(404);
    await http.get('/api/outer/c').expect(200);
  });

  test('on a parameter leaves room for more specific routes outside it', async () => {
    const { http } = await serve({ controllers: [echo('/health'), echo('/*'), sealed('/:tenant', echo('/a'))] });
    await http.get('/health').expect({ route: '/health', params: {} });
    await http.get('/acme/b').expect(404);
  });

  test('warns of an outside route that it shuts out', async () => {
    const { http, logs } = await serve({ controllers: [echo('/api/status'), sealed('/api', echo('/a'))] });
    await http.get('/api/status').expect(404);
    expect(logs).toEqual([expect.objectContaining({ level: 'warn', code: 'SEALED_OUT' })]);
  });
});

describe("a group's providers", () => {
  const Region = token<string>('Region');
  @Injectable()
  class Clock {}
  @Injectable()
  class Store {
    constructor(
      @Inject(Region) readonly region: string,
      readonly clock: Clock,
    ) {}
  }
  @Controller()
  class Shop {
    constructor(private readonly store: Store) {}
    @Get() region() {
      clocks.add(this.store.clock);
      return this.store.region;
    }
  }
  const clocks = new Set();
  const inRegion = (name: string) =>
    group({ path: name, providers: [{ provide: Region, useValue: name }], controllers: [Shop] });

  test("come before the app's, and only what depends on them is made twice", async () => {
    const { http } = await serve({
      providers: [{ provide: Region, useValue: 'world' }],
      controllers: [Shop, inRegion('eu'), inRegion('us')],
    });
    await http.get('/').expect('world');
    await http.get('/eu').expect('eu');
    await http.get('/us').expect('us');
    expect(clocks.size).toBe(1);
  });

  test('make a guard that the app also names a second guard', async () => {
    @Injectable()
    class InWorld {
      constructor(@Inject(Region) private readonly region: string) {}
      canActivate() {
        return this.region === 'world';
      }
    }
    const eu = group({
      path: '/eu',
      guards: [InWorld],
      providers: [{ provide: Region, useValue: 'eu' }],
      controllers: [echo('/')],
    });
    const { http } = await serve({
      guards: [InWorld],
      providers: [{ provide: Region, useValue: 'world' }],
      controllers: [eu],
    });
    await http.get('/eu').expect(403);
  });

  test('are not seen outside it', async () => {
    const problems = await bootProblems({ controllers: [inRegion('eu'), Shop] });
    expect(problems.map(({ code }) => code)).toEqual(['NO_PROVIDER']);
  });
});
