import {
  Controller,
  Get,
  Injectable,
  Param,
  ResolvedParam,
  ResolveParam,
  route,
  UnauthorizedError,
  UseGuards,
  group,
} from 'tramline';
import { echo } from '../support/routes';
import { serve } from '../support/serve';

describe('a guard', () => {
  test.each([false, undefined, null, 1, 'true', { id: 1 }])(
    'that gives %j is a 403, sync or async',
    async (verdict) => {
      const controllers = [
        echo('/sync', 'GET', { guards: [() => verdict] }),
        echo('/async', 'GET', { guards: [async () => verdict] }),
      ];
      const { http } = await serve({ controllers });
      await http.get('/sync').expect(403, { type: 'about:blank', title: 'Forbidden', status: 403 });
      await http.get('/async').expect(403);
    },
  );

  test('may be an abstract class that another is provided for', async () => {
    abstract class Auth {}
    class Refusing {
      canActivate() {
        return false;
      }
    }
    const { http } = await serve({
      guards: [Auth as any],
      providers: [{ provide: Auth, useClass: Refusing }],
      controllers: [echo('/')],
    });
    await http.get('/').expect(403);
  });

  test('may throw its own refusal', async () => {
    class SignedIn {
      canActivate = () => {
        throw new UnauthorizedError('Sign in.', { headers: { 'WWW-Authenticate': 'Bearer' } });
      };
    }
    const { http } = await serve({ guards: [SignedIn], controllers: [echo('/')] });
    expect((await http.get('/').expect(401).expect('WWW-Authenticate', 'Bearer')).body.detail).toBe('Sign in.');
  });
});

describe('a resolver', () => {
  @Injectable()
  class FindUser {
    readonly lookUps: string[] = [];
    async resolve(id: string, ctx) {
      if (id === 'me') ctx.params.userId = id = ctx.req.headers['x-user'];
      this.lookUps.push(id);
      return id === '0' ? null : { name: `user ${id}` };
    }
  }
  const isNamed = async (ctx) => (await ctx.resolvedParam('userId')).name !== 'user 13';

  @Controller('/items/:itemId')
  @UseGuards(isNamed, (ctx) => ctx.resolvedParam('userId').then(Boolean))
  @ResolveParam('userId', FindUser)
  class Items {
    @Get() one(@ResolvedParam('userId') user: { name: string }, @Param('userId') id: number) {
      return [user.name, id];
    }
  }
  const controllers = [group({ path: '/users/:userId', params: { userId: FindUser }, controllers: [Items] })];

  test('looks up once a request, however many guards, levels and parameters ask', async () => {
    const { http, app } = await serve({ controllers });
    await http.get('/users/7/items/1').expect(['user 7', 7]);
    await http.get('/users/13/items/1').expect(403);
    expect(app.resolve(FindUser).lookUps).toEqual(['7', '13']);
  });

  test("turns `me` into the caller's id for @Param too", async () => {
    const { http, app } = await serve({ controllers });
    await http.get('/users/me/items/1').set('X-User', '42').expect(['user 42', 42]);
    expect(app.resolve(FindUser).lookUps).toEqual(['42']);
  });

  test('that finds nothing is a 404, while 0 and false are found', async () => {
    const params = { value: (text: string) => JSON.parse(text) };
    const { http } = await serve({
      params,
      controllers: [controllers, route('GET', '/json/:value', (ctx) => ctx.resolvedParam('value'))],
    });
    await http.get('/users/0/items/1').expect(404);
    await http.get('/json/null').expect(404);
    await http.get('/json/0').expect(200, '0');
    await http.get('/json/false').expect(200, 'false');
  });

  test('runs after the guards, and not for an optional parameter that is absent', async () => {
    const resolver = jest.fn(() => 1);
    const { http } = await serve({
      params: { id: resolver },
      controllers: [echo('/shut/:id', 'GET', { guards: [() => false] }), echo('/open/:id?')],
    });
    await http.get('/shut/1').expect(403);
    await http.get('/open').expect(200);
    expect(resolver).not.toHaveBeenCalled();
  });

  test("of an inner level can ask for the outer one's result", async () => {
    const params = { id: async (_id, ctx) => ({ ...(await ctx.resolvedParam('id')), inner: true }) };
    const inner = route('GET', '/:id', (ctx) => ctx.resolvedParam('id'), { params });
    const { http } = await serve({ params: { id: async (id) => ({ id }) }, controllers: [inner] });
    await http.get('/7').expect({ id: '7', inner: true });
  });

  test('that a guard forgets to await does not end the process', async () => {
    const guards = [(ctx) => (void ctx.resolvedParam('id'), true)];
    const { http } = await serve({ guards, params: { id: async () => undefined }, controllers: [echo('/:id')] });
    await http.get('/1').expect(404);
  });
});
