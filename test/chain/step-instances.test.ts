import { Catch, Injectable, NotFoundError, route } from 'tramline';
import { echo } from '../support/routes';
import { bootProblems, serve } from '../support/serve';

describe('a step is judged by its instance', () => {
  const stopped = jest.fn();
  class Local {
    onStop = stopped;
    check() {
      const canActivate = true;
      return canActivate;
    }
  }
  class NoFunction {
    canActivate = true;
  }
  abstract class Token {}

  test.each<[string, any]>([
    ['a local variable of that name', { guards: [Local] }],
    ['a field that is no function', { guards: [NoFunction] }],
    ['a value without the method', { guards: [Token], providers: [{ provide: Token, useValue: {} }] }],
    [
      "a factory's result without it",
      { guards: [Token], providers: [{ provide: Token, useFactory: async () => ({}) }] },
    ],
  ])('%s is a boot problem', async (_, options) => {
    expect(await bootProblems({ ...options, controllers: [echo('/')] })).toMatchObject([
      { code: 'BAD_STEP', message: expect.stringContaining('no canActivate() method') },
    ]);
  });

  test('what had started is stopped again', async () => {
    stopped.mockClear();
    await bootProblems({ guards: [Local as any] });
    expect(stopped).toHaveBeenCalledTimes(1);
  });

  const members = { canActivate: (ctx) => ctx.query.key === 'yes' };
  test.each(['singleton', 'request'] as const)('a method from Object.assign is accepted in %s scope', async (scope) => {
    @Injectable({ scope })
    class Mixed {
      constructor() {
        Object.assign(this, members);
      }
    }
    const { http } = await serve({ guards: [Mixed as any], controllers: [echo('/')] });
    await http.get('/').expect(403);
    await http.get('/?key=yes').expect(200);
  });

  test('a request-scoped class that cannot have it is a boot problem', async () => {
    @Injectable({ scope: 'request' })
    class Misspelt {
      canActivte() {}
    }
    expect(await bootProblems({ guards: [Misspelt as any] })).toMatchObject([{ code: 'BAD_STEP' }]);
  });

  test("a filter's field may be Express's error middleware", async () => {
    class Errors {
      catch = (_error, _req, res, _next) => res.status(418).send('tea');
    }
    await (await serve({ filters: [Errors as any] })).http.get('/').expect(418, 'tea');
  });
});

test('the @Catch of a class that is provided for a filter counts, and two of them add up', async () => {
  abstract class Errors {}
  @Catch(NotFoundError)
  @Catch(RangeError)
  class Some {
    catch = () => 'caught';
  }
  const controllers = [route('GET', '/range', () => 'a'.repeat(-1)), route('GET', '/syntax', () => JSON.parse('{'))];
  const { http } = await serve({
    controllers,
    filters: [Errors as any],
    providers: [{ provide: Errors, useClass: Some }],
  });
  await http.get('/none').expect(404, 'caught');
  await http.get('/range').expect(500, 'caught');
  await http
    .get('/syntax')
    .expect(500)
    .expect('Content-Type', /problem/);
});

test('a guard that returns a user is warned of once, without the user', async () => {
  const signedIn = async () => ({ hash: 'secret' });
  const { http, logs } = await serve({ guards: [signedIn], controllers: [echo('/a'), echo('/b')] });
  for (const path of ['/a', '/b', '/a']) await http.get(path).expect(403);
  expect(logs).toMatchObject([
    { level: 'warn', message: expect.stringMatching(/signedIn returned an object.*return true/) },
  ]);
  expect(JSON.stringify(logs)).not.toContain('secret');
});
