import { run } from '../support/outside';
import { EVENTS } from './events';

test('memory is flat over 10,000 invocations', async () => {
  const post = { method: 'POST', path: '/', headers: { 'content-type': 'application/json' }, body: '{"a":1}' };
  const calls = [post, { path: '/', cookies: ['a=1'] }, { path: '/none' }, { ...post, body: '{' }];
  const events = JSON.stringify(calls.flatMap((call) => [EVENTS.v1(call), EVENTS.v2(call)]));
  const output = await run(__dirname, process.execPath, ['--expose-gc', 'fixtures/many-invocations.js', events]);
  const { statuses, heaps } = JSON.parse(output);
  expect(statuses).toEqual({ 200: 5000, 400: 2500, 404: 2500 });
  // One request that is kept takes several kilobytes. This allows 100 bytes for each, for code that is compiled late.
  expect(heaps.at(-1) - heaps[0]).toBeLessThan(8000 * 100);
}, 180_000);
