import timeout from 'connect-timeout';
import { setTimeout as sleep } from 'node:timers/promises';
import { mount, route } from 'tramline';
import { gate, openSocket, serve, until } from '../support/serve';

const never = () => new Promise(() => {});

describe('connect-timeout', () => {
  test.each([
    ["the app's middleware", (step) => ({ middleware: [step] })],
    ['a mount', (step) => ({ middleware: [mount('/', step)] })],
  ])('in %s gives the filters its error, and the result that comes later is dropped', async (_, optionsWith) => {
    const { open, opened } = gate<string>();
    const { http, logs } = await serve({
      ...optionsWith(timeout('20ms')),
      controllers: [route('GET', '/', () => opened)],
      filters: [(error: any) => error.code],
    });
    await http.get('/').expect(503, 'ETIMEDOUT');
    open('late');
    await until(() => logs.some(({ message }) => message.includes('It was dropped')));
  });

  test('on a route ends a body that never comes, and leaves a quick handler alone', async () => {
    const { http, port } = await serve({
      middleware: [timeout('300ms')],
      controllers: [route('POST', '/', () => 'quick')],
    });
    await http.post('/').expect(200, 'quick');
    const { received } = openSocket(
      port,
      'POST / HTTP/1.1\r\nHost: a\r\nContent-Type: text/plain\r\nContent-Length: 5\r\n\r\n',
    );
    await until(() => received().startsWith('HTTP/1.1 503'));
  });

  test("reaches a mount's own error handler", async () => {
    const stalls = () => {};
    const onError = (error, _req, res, _next) => res.status(504).send(error.code);
    const { http } = await serve({ controllers: [mount('/old', timeout('20ms'), stalls, onError)] });
    await http.get('/old').expect(504, 'ETIMEDOUT');
  });
});

test('an error that comes once the response has started is logged, and cuts nothing', async () => {
  const late = (_req, _res, next) => (next(), setTimeout(next, 5, new Error('Late.')));
  const slowly = async ({ res }) => (res.write('a'), await sleep(40), res.end('b'));
  const { http, logs } = await serve({ middleware: [late], controllers: [route('GET', '/', slowly)] });
  await http.get('/').expect(200, 'ab');
  expect(logs).toMatchObject([{ level: 'warn', err: { message: 'Late.' } }]);
});

test('no later step runs after it', async () => {
  const handler = jest.fn(never);
  const late = (_req, _res, next) => (next(), next(Object.assign(new Error(), { status: 429 })));
  const { http } = await serve({
    middleware: [late],
    guards: [async () => true],
    controllers: [route('GET', '/', handler)],
  });
  await http.get('/').expect(429);
  expect(handler).not.toHaveBeenCalled();
});
