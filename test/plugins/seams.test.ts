import { IsInt } from 'class-validator';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { Readable } from 'node:stream';
import { assertSendable, Injectable, Lifecycle, redirect, route, Validator, type StepEvent } from 'tramline';
import { boot, serve } from '../support/serve';

test('compile reads text only when asked, and can overrule the app about unknown fields', async () => {
  class Page {
    @IsInt() size: number;
  }
  const validator = (await boot({ validation: { unknown: 'reject' } })).app.resolve(Validator);
  await expect(validator.compile(Page)({ size: '8' })).rejects.toThrow('not valid');
  await expect(validator.compile(Page, { format: 'text' })({ size: '8', other: '' })).rejects.toThrow('not valid');
  expect(await validator.compile(Page, { format: 'text', unknown: 'strip' })({ size: '8', other: '' })).toEqual({
    size: 8,
  });
});

test('onReady runs again after an update only when asked, and only if the update succeeds', async () => {
  const [once, always] = [jest.fn(), jest.fn()];
  @Injectable()
  class Watcher {
    constructor(lifecycle: Lifecycle) {
      lifecycle.onReady(once);
      lifecycle.onReady(always, { afterUpdates: true });
    }
  }
  const { app } = await boot({ providers: [Watcher] });
  await app.update({ controllers: [] });
  await expect(app.update({ controllers: [class NoController {}] })).rejects.toThrow();
  expect([once.mock.calls.length, always.mock.calls.length]).toEqual([1, 2]);
});

test("a subscriber can wrap a step, and sees a middleware's later next(error)", async () => {
  const seen: string[] = [];
  const listeners = Object.entries({
    'tracing:tramline:step:start': (event: StepEvent) =>
      event.wrap((run) => {
        seen.push('before');
        const result = run();
        seen.push('after');
        return result;
      }),
    'tracing:tramline:step:error': ({ error }: StepEvent) => seen.push(`error ${error}`),
    'tramline:step:next': ({ name }: StepEvent) => seen.push(`next ${name}`),
  }) as [string, (message: unknown) => void][];
  const later = (_req, _res, next) => void (seen.push('step'), setTimeout(next, 1, 'late'));
  const { http } = await serve({ middleware: [later], controllers: [route('GET', '/', () => 'ok')] });
  for (const [name, listener] of listeners) subscribe(name, listener);
  await http.get('/').expect(500);
  for (const [name, listener] of listeners) unsubscribe(name, listener);
  expect(seen).toEqual(['before', 'step', 'after', 'error late', 'next later']);
});

test('assertSendable throws for just the results that would be a 500', async () => {
  const results = [undefined, null, 'a', 0, {}, new Set([1]), Buffer.from('a'), Readable.from(['a']), redirect('/')];
  const unsendable = [{ total: 1n }, () => {}, new Error('a'), [Promise.resolve()], Symbol('a')];
  const all = [...results, ...unsendable];
  const { http } = await serve({ controllers: [route('GET', '/:index', ({ params }) => all[Number(params.index)])] });
  for (const result of results) assertSendable(result);
  for (const result of unsendable) expect(() => assertSendable(result)).toThrow('JSON');
  for (const index of all.keys()) expect((await http.get(`/${index}`)).status === 500).toBe(index >= results.length);
});
