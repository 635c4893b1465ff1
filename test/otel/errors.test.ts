import { SpanKind, SpanStatusCode } from '@opentelemetry/api';
import createError from 'http-errors';
import { NotFoundError, route, ServiceUnavailableError, type AppOptions } from 'tramline';
import { Every, schedule } from 'tramline/schedule';
import { gate, openSocket, until } from '../support/serve';
import { serveTraced, spanNamed, spans } from './sdk';

const fault = new RangeError('No database.');
const raise = (error: unknown): never => {
  throw error;
};
const named = <Step extends object>(step: Step) => Object.defineProperty(step, 'name', { value: 'step' });
const home = route('GET', '/', () => 'ok');
const handling = (handler: () => unknown) => ({ controllers: [route('GET', '/', named(handler))] });
const passing = (error: unknown) => ({ middleware: [named((_req, _res, next) => setTimeout(next, 1, error))] });

async function request(options: AppOptions, status: number) {
  const { http } = await serveTraced({ controllers: [home], ...options });
  await http.get('/').expect(status);
  await until(() => spanNamed('GET /'));
}

const messagesOf = (name: string) => spanNamed(name).events.map(({ attributes }) => attributes!['exception.message']);

test.each<[string, string, AppOptions]>([
  ['handler', 'throws', handling(() => raise(fault))],
  ['handler', 'rejects', handling(async () => raise(fault))],
  ['guard', 'throws', { guards: [named(() => raise(fault))] }],
  ['middleware', 'rejects', { middleware: [named(async () => raise(fault))] }],
  ['middleware', 'passes it to next() at once', { middleware: [named((_req, _res, next) => next(fault))] }],
  ['middleware', 'passes it to next() later', passing(fault)],
])('the error of a %s that %s is on its span, and on the request', async (kind, _, options) => {
  await request(options, 500);
  for (const name of [`${kind} step`, 'GET /']) {
    expect([spanNamed(name).status.code, messagesOf(name)]).toEqual([SpanStatusCode.ERROR, ['No database.']]);
  }
  expect(spanNamed(`${kind} step`).attributes['error.type']).toBe('RangeError');
});

test.each<[string, number, AppOptions]>([
  ['a planned 503', 503, handling(() => raise(new ServiceUnavailableError()))],
  ["another server's 404", 500, handling(() => raise(Object.assign(new Error('Upstream'), { status: 404 })))],
  ['a text', 500, handling(() => raise('text'))],
  ['undefined', 500, handling(async () => raise(undefined))],
  ['an object without a prototype', 500, handling(() => raise(Object.create(null)))],
])('%s is a failure too', async (_, status, options) => {
  await request(options, status);
  expect(spanNamed('handler step')).toMatchObject({
    status: { code: SpanStatusCode.ERROR },
    events: [{ name: 'exception' }],
  });
});

test.each<[string, AppOptions]>([
  ["Tramline's", handling(() => raise(new NotFoundError()))],
  ["http-errors'", handling(() => raise(createError(404)))],
  ["a middleware's", passing(Object.assign(new Error('No such user.'), { status: 404 }))],
])('%s 404 is no failure', async (_, options) => {
  await request(options, 404);
  expect(spans().map(({ status, events }) => [status.code, events])).toEqual([
    [SpanStatusCode.UNSET, []],
    [SpanStatusCode.UNSET, []],
  ]);
});

test('a middleware that never goes on has its span ended when the client leaves', async () => {
  const entered = gate();
  const { port } = await serveTraced({ middleware: [named(() => entered.open())], controllers: [home] });
  const { socket } = openSocket(port, 'GET / HTTP/1.1\r\nHost: a\r\n\r\n');
  await entered.opened;
  socket.destroy();
  await until(() => spans().some(({ kind }) => kind === SpanKind.SERVER));
  expect(spans().map(({ name }) => name)).toEqual(['middleware step', 'GET /']);
});

test("a job's error is on the span of its call", async () => {
  class Job {
    @Every(5) async run() {
      throw fault;
    }
  }
  await serveTraced({ plugins: [schedule()], providers: [Job] });
  await until(() => spanNamed('call Job.run'));
  expect([spanNamed('call Job.run').status.code, messagesOf('call Job.run')]).toEqual([
    SpanStatusCode.ERROR,
    ['No database.'],
  ]);
});
