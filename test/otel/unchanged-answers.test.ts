import { AsyncLocalStorage } from 'node:async_hooks';
import { route } from 'tramline';
import { rawRequest, serve } from '../support/serve';
import { serveTraced } from './sdk';

test('a store that a guard or a middleware enters still reaches the handler', async () => {
  const [tenant, user] = [new AsyncLocalStorage<string>(), new AsyncLocalStorage<string>()];
  const { http } = await serveTraced({
    middleware: [(_req, _res, next) => tenant.run('north', next)],
    guards: [() => (user.enterWith('ada'), true), async () => true],
    controllers: [route('GET', '/', () => [tenant.getStore(), user.getStore()])],
  });
  await http.get('/').expect(['north', 'ada']);
});

test('odd requests get the answers that they get without tracing', async () => {
  const controllers = [route('GET', '/:id', () => 'ok')];
  const statusesAt = async ({ port }: { port: number }) => {
    const headers = ['traceparent: nonsense', 'baggage: %=%'];
    const gets = ['/%', '//', 'http://localhost/a', 'http://[/a', '/a?%'].map((url) =>
      rawRequest(port, url, { headers }),
    );
    return (await Promise.all([...gets, rawRequest(port, '*', { method: 'OPTIONS' })])).map(({ status }) => status);
  };
  expect(await statusesAt(await serveTraced({ controllers }))).toEqual(await statusesAt(await serve({ controllers })));
});
