import { Controller, Get, Query, route, UseInterceptors } from 'tramline';
import { serve } from '../support/serve';

test('an interceptor may answer without running the handler, or run it again', async () => {
  let calls = 0;
  const flaky = () => {
    if (++calls === 1) throw new Error('flaky');
    return calls;
  };
  const { http } = await serve({
    controllers: [
      route('GET', '/cached', flaky, { interceptors: [() => 'from the cache'] }),
      route('GET', '/retried', flaky, { interceptors: [(_ctx, next) => next().catch(next)] }),
    ],
  });
  await http.get('/cached').expect('from the cache');
  await http.get('/retried').expect(200, '2');
});

test('binding happens inside the interceptors, so they see a validation error', async () => {
  class Lenient {
    intercept(_ctx, next) {
      return next().catch((error) => error.errors[0].path);
    }
  }
  @Controller()
  class Search {
    @Get() @UseInterceptors(Lenient) find(@Query('limit') limit: number) {
      return limit;
    }
  }
  await (await serve({ controllers: [Search] })).http.get('/?limit=abc').expect(200, 'limit');
});

test('a failure behind a next() that nobody awaits is logged, and does not end the process', async () => {
  const interceptors = [(_ctx, next) => (void next(), 'accepted')];
  const controllers = [
    route('GET', '/sync', () => JSON.parse('{')),
    route('GET', '/async', () => Promise.reject(new Error('later'))),
  ];
  const { http, logs } = await serve({ interceptors, controllers });
  await http.get('/sync').expect('accepted');
  await http.get('/async').expect('accepted');
  expect(logs.map(({ err }) => err.name)).toEqual(['SyntaxError', 'Error']);
});
