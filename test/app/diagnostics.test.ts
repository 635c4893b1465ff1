import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { forward, route } from 'tramline';
import { run } from '../support/outside';
import { serve, until } from '../support/serve';

test("start, error and end are published with the route's pattern", async () => {
  const events: unknown[] = [];
  const note = ({ route, error, outcome }: any, name: string | symbol) =>
    events.push([String(name).split(':')[2], route, error?.message ?? outcome?.status]);
  const channels = ['start', 'error', 'end'].map((name) => `tramline:request:${name}`);
  for (const name of channels) subscribe(name, note);
  const controllers = [
    route('GET', '/users/:id', () => Promise.reject(new Error('boom'))),
    route('GET', '/me', () => forward('/users/1')),
  ];
  const { http } = await serve({ controllers });
  await http.get('/me');
  await http.get('/nope');
  await until(() => events.length === 6);
  for (const name of channels) unsubscribe(name, note);
  expect(events).toEqual([
    ['start', '/me', undefined],
    ['error', '/users/:id', 'boom'],
    ['end', '/users/:id', 500],
    ['start', undefined, undefined],
    ['error', undefined, 'No route matches this path.'],
    ['end', undefined, 404],
  ]);
});

test("OpenTelemetry's HTTP instrumentation names spans by route", async () => {
  const spans = JSON.parse(await run(__dirname, process.execPath, ['fixtures/traced.js']));
  expect(spans).toEqual([
    ['GET /users/:id', '/users/:id'],
    ['GET', null],
  ]);
});
