import { BodyOptions, Controller, Get, Post, Priority, Skip, UseGuards, UseMiddleware, When } from 'tramline';
import { echo } from '../support/routes';
import { bootProblems, serve } from '../support/serve';

const passing = (signal: string) => (req, _res, next) => next(req.query.pass ? signal : undefined);

test('@When chooses by a body field, a header or a parameter', async () => {
  @Controller('/hooks/:source')
  class Hooks {
    @Post() plain() {
      return 'plain';
    }
    @Post() @When((ctx) => (ctx.body as any)?.type === 'ping') ping() {
      return 'ping';
    }
    @Post() @When(async (ctx) => ctx.req.headers['api-version'] === '2') @Priority(1) second() {
      return 'second';
    }
    @Post() @When((ctx) => ctx.params.source === 'git') git() {
      return 'git';
    }
  }
  const { http } = await serve({ controllers: [Hooks] });
  await http.post('/hooks/a').send({ type: 'ping' }).expect('ping');
  await http.post('/hooks/a').send({ type: 'ping' }).set('Api-Version', '2').expect('second');
  await http.post('/hooks/git').send({ type: 'ping' }).expect('git');
  await http.post('/hooks/a').expect('plain');
});

test('when no condition holds, a looser route answers, or else 404', async () => {
  @Controller()
  class Never {
    @Get(['/a/b', '/c']) @When(() => false) never() {}
  }
  const { http } = await serve({ controllers: [Never, echo('/a/:x'), echo('/c', 'POST')] });
  await http.get('/a/b').expect({ route: '/a/:x', params: { x: 'b' } });
  await http.get('/c').expect(404);
});

test("next('route') runs the whole chain of the next candidate, and app middleware only once", async () => {
  const counted = jest.fn((_req, _res, next) => next());
  const signedIn = (ctx) => ctx.req.headers.authorization === 'yes';
  @Controller('/page')
  class Page {
    @Get() @Priority(1) @Skip(signedIn) @UseMiddleware(passing('route')) open() {
      return 'open';
    }
    @Get() closed() {
      return 'closed';
    }
  }
  const { http } = await serve({ controllers: [Page], middleware: [counted], guards: [signedIn] });
  await http.get('/page').expect('open');
  await http.get('/page?pass=1').expect(403);
  await http.get('/page?pass=1').set('Authorization', 'yes').expect('closed');
  expect(counted).toHaveBeenCalledTimes(3);
});

test("next('router') leaves the old controller for the new one", async () => {
  @Controller('/orders')
  @Priority(1)
  class Old {
    @Get('/:id') @Priority(2) @UseMiddleware(passing('router')) first() {
      return 'old';
    }
    @Get('/:id') second() {
      return 'old too';
    }
  }
  @Controller('/orders')
  class New {
    @Get('/:number') one() {
      return 'new';
    }
  }
  const { http } = await serve({ controllers: [New, Old] });
  await http.get('/orders/1').expect('old');
  await http.get('/orders/1?pass=1').expect('new');
});

test('a handler that passed a request on does not get it again through an alias', async () => {
  const middleware = jest.fn((_req, _res, next) => next('route'));
  const { http } = await serve({ controllers: [echo(['/a', '/:x'], 'GET', { middleware: [middleware] })] });
  await http.get('/a').expect(404);
  expect(middleware).toHaveBeenCalledTimes(1);
});

test('routes that share a path must agree on body options and app middleware', async () => {
  const audit = (_req, _res, next) => next();
  @Controller()
  @UseGuards(() => true)
  class Split {
    @Post('/a') @When(() => true) @BodyOptions({ limit: 5 }) small() {}
    @Post('/a') large() {}
    @Post('/b') @When(() => true) @Skip(audit) quiet() {}
    @Post('/b') loud() {}
  }
  const problems = await bootProblems({ controllers: [Split], middleware: [audit] });
  expect(problems.map(({ code, fix }) => [code, fix])).toEqual([
    ['CANDIDATES_DISAGREE', expect.stringContaining('body options')],
    ['CANDIDATES_DISAGREE', expect.stringContaining('app middleware')],
  ]);
});
