import {
  applyDecorators,
  Controller,
  createMetadata,
  Get,
  group,
  Injectable,
  Post,
  ResolveParam,
  Skip,
  UseFinalizers,
  UseGuards,
  UseInterceptors,
  UseMiddleware,
} from 'tramline';
import { echo } from '../support/routes';
import { serve, until } from '../support/serve';

function tracing() {
  const trace: string[] = [];
  const steps = (level: string) => ({
    middleware: (_req, _res, next) => (trace.push(`middleware ${level}`), next()),
    guard: () => trace.push(`guard ${level}`) > 0,
    resolver: () => trace.push(`resolver ${level}`),
    interceptor: async (_ctx, next) => {
      trace.push(`into ${level}`);
      const result = await next();
      trace.push(`out of ${level}`);
      return result;
    },
    finalizer: () => trace.push(`finalizer ${level}`),
  });
  return { trace, steps };
}

test('stages run in their order, and within each from the app inward', async () => {
  const { trace, steps } = tracing();
  const levels = ['app', 'outer', 'inner', 'class', 'method'];
  const options = (level: string) => {
    const { middleware, guard, resolver, interceptor, finalizer } = steps(level);
    return {
      middleware: [middleware],
      guards: [guard],
      params: { id: resolver },
      interceptors: [interceptor],
      finalizers: [finalizer],
    };
  };
  const decorators = (level: string) => {
    const { middleware, guard, resolver, interceptor, finalizer } = steps(level);
    return applyDecorators(
      UseFinalizers(finalizer),
      UseInterceptors(interceptor),
      ResolveParam('id', resolver),
      UseGuards(guard),
      UseMiddleware(middleware),
    );
  };
  @Controller()
  @decorators('class')
  class Traced {
    @Get('/:id') @decorators('method') one() {
      trace.push('handler');
    }
  }
  const inner = group({ ...options('inner'), controllers: [Traced] });
  const { http } = await serve({
    ...options('app'),
    controllers: [group({ ...options('outer'), controllers: [inner] })],
  });
  await http.get('/1').expect(204);
  await until(() => trace.includes('finalizer method'));
  const each = (stage: string, order = levels) => order.map((level) => `${stage} ${level}`);
  expect(trace).toEqual([
    ...each('middleware'),
    ...each('guard'),
    ...each('resolver'),
    ...each('into'),
    'handler',
    ...each('out of', levels.toReversed()),
    ...each('finalizer'),
  ]);
});

test('steps of one level run top to bottom as written, with lists flattened', async () => {
  const { trace, steps } = tracing();
  const [a, b, c, d, e] = [...'abcde'].map((name) => steps(name).middleware);
  @Controller()
  class Listed {
    @UseMiddleware(a, [b, [c]])
    @Get()
    @applyDecorators(UseMiddleware(d), UseMiddleware(e))
    one() {}
  }
  await (await serve({ controllers: [Listed] })).http.get('/');
  expect(trace.map((line) => line.at(-1))).toEqual([...'abcde']);
});

test('the body is read after app middleware, and before all other middleware', async () => {
  const bodies: unknown[] = [];
  const peek = () => (req, _res, next) => (bodies.push(req.body), next());
  const { http } = await serve({ middleware: [peek()], controllers: [echo('/', 'POST', { middleware: [peek()] })] });
  await http.post('/').send({ a: 1 });
  expect(bodies).toEqual([undefined, { a: 1 }]);
});

test('a step named at two levels runs once, at the outer one', async () => {
  const { trace, steps } = tracing();
  const [shared, own] = [steps('shared'), steps('own')];
  const options = { middleware: [own.middleware, shared.middleware], guards: [own.guard, shared.guard] };
  const { http } = await serve({
    middleware: [shared.middleware],
    guards: [shared.guard],
    controllers: [echo('/', 'GET', options)],
  });
  await http.get('/');
  expect(trace).toEqual(['middleware shared', 'middleware own', 'guard shared', 'guard own']);
});

test('middleware for one verb or controller never runs for a neighbour on the same prefix', async () => {
  const { trace, steps } = tracing();
  @Controller('/shop')
  @UseMiddleware(steps('class').middleware)
  class Cart {
    @Get('/cart') show() {}
    @Post('/cart') @UseMiddleware(steps('post').middleware) add() {}
  }
  const { http } = await serve({ controllers: [Cart, echo('/shop/items')] });
  await http.get('/shop/items');
  await http.get('/shop/cart');
  await http.post('/shop/cart');
  expect(trace).toEqual(['middleware class', 'middleware class', 'middleware post']);
});

describe('@Skip', () => {
  @Injectable()
  class SignedIn {
    canActivate(ctx) {
      return ctx.req.headers.authorization === 'yes';
    }
  }
  const session = (req, res, next) => (req.headers.cookie || !req.route ? next() : res.sendStatus(401));

  test('gives authentication everywhere but login and metrics, and unknown paths stay 404', async () => {
    @Controller()
    class Site {
      @Post('/login') @Skip(SignedIn, session) login() {}
      @Get('/account') account() {}
    }
    const metrics = echo('/metrics', 'GET', { skip: [SignedIn, session] });
    const { http, logs } = await serve({ controllers: [Site, metrics], guards: [SignedIn], middleware: [session] });
    await http.post('/login').expect(204);
    await http.get('/metrics').expect(200);
    await http.get('/account').expect(401);
    await http.get('/account').set('Cookie', 'a=1').expect(403);
    await http.get('/account').set('Cookie', 'a=1').set('Authorization', 'yes').expect(204);
    await http.get('/nope').expect(404);
    expect(logs).toEqual([]);
  });

  test('on a class is undone by a method that names the step again', async () => {
    @Controller()
    @Skip(SignedIn)
    class Mostly {
      @Get('/open') open() {}
      @Get('/shut') @UseGuards(SignedIn) shut() {}
    }
    const { http } = await serve({ controllers: [Mostly], guards: [SignedIn] });
    await http.get('/open').expect(204);
    await http.get('/shut').expect(403);
  });

  test('that matches nothing anywhere logs a warning', async () => {
    @Controller()
    class Twice {
      @Get() @Skip(SignedIn, session) one() {}
    }
    const { logs } = await serve({
      controllers: [Twice, group({ path: '/in', guards: [SignedIn], controllers: [Twice] })],
    });
    expect(logs).toEqual([
      { level: 'warn', code: 'UNUSED_SKIP', message: expect.stringMatching(/Twice\.one[^]*session is skipped/) },
    ]);
  });
});

test('createMetadata gives a shared step the nearest settings of each route', async () => {
  const Roles = createMetadata<string[]>('roles');
  const Unrelated = createMetadata<string[]>('roles');
  @Controller('/staff')
  @Roles(['staff'])
  class Staff {
    @Get('/desk') @Unrelated(['x']) desk() {}
    @Get('/safe') @Roles(['admin']) safe() {}
  }
  const controllers = [group({ meta: [Roles(['member'])], controllers: [Staff, echo('/club')] }), echo('/home')];
  const { http } = await serve({ controllers, interceptors: [(ctx) => ctx.route.meta(Roles) ?? 'anyone'] });
  await http.get('/staff/desk').expect(['staff']);
  await http.get('/staff/safe').expect(['admin']);
  await http.get('/club').expect(['member']);
  await http.get('/home').expect('anyone');
});
