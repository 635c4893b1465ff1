import { AsyncLocalStorage } from 'node:async_hooks';
import { tracingChannel } from 'node:diagnostics_channel';
import { Controller, Get, route, type StepEvent } from 'tramline';
import { serve, until } from '../support/serve';

const steps = tracingChannel<string, StepEvent>('tramline:step');

test('each step and handler is traced, with its kind, name and context', async () => {
  const events: string[] = [];
  const note =
    (event: string) =>
    ({ kind, name, context, error }: any) =>
      void events.push(`${event} ${kind} ${name} ${context.req.url}${event === 'error' ? ` ${error.message}` : ''}`);
  const subscribers = {
    start: note('start'),
    end() {},
    asyncStart() {},
    asyncEnd: note('settled'),
    error: note('error'),
  };
  @Controller()
  class Users {
    @Get('/:id') async one() {
      throw new Error('boom');
    }
  }
  class SignedIn {
    canActivate = () => true;
  }
  const pass = (_req, _res, next) => next();
  const find = () => 1;
  const wrap = (_ctx, next) => next();
  const page = () => 'sorry';
  const audit = () => {};
  const { http } = await serve({
    middleware: [pass],
    guards: [SignedIn],
    params: { id: find },
    interceptors: [wrap],
    filters: [page],
    finalizers: [audit],
    controllers: [Users],
  });
  steps.subscribe(subscribers);
  await http.get('/7').expect(500, 'sorry');
  await until(() => events.length === 11);
  steps.unsubscribe(subscribers);
  expect(events).toEqual([
    'start middleware pass /7',
    'start guard SignedIn /7',
    'start resolver find /7',
    'start interceptor wrap /7',
    'start handler Users.one /7',
    'error handler Users.one /7 boom',
    'settled handler Users.one /7',
    'error interceptor wrap /7 boom',
    'settled interceptor wrap /7',
    'start filter page /7',
    'start finalizer audit /7',
  ]);
});

test('a store that is bound to the channel is there within the step, and a thenable runs once', async () => {
  const spans = new AsyncLocalStorage<string>();
  const then = jest.fn((resolve) => resolve(spans.getStore()));
  const { http } = await serve({
    controllers: [
      route('GET', '/', function query() {
        return { then };
      }),
    ],
  });
  steps.start.bindStore(spans, ({ name }) => name);
  await http.get('/').expect(200, 'query');
  steps.start.unbindStore(spans);
  expect(then).toHaveBeenCalledTimes(1);
});
