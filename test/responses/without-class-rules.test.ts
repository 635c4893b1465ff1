// No class in this file may have a class-transformer decorator.
import type { Context } from 'tramline';
import { answering } from './answering';

test('a result is read once, by JSON.stringify', async () => {
  const get = jest.fn(() => 1);
  const { http } = await answering(() => ({ inner: Object.defineProperty({}, 'a', { get, enumerable: true }) }));
  await http.get('/').expect({ inner: { a: 1 } });
  expect(get).toHaveBeenCalledTimes(1);
});

test('an interceptor cannot leak what toJSON hides', async () => {
  class Account {
    password = 'secret';
    toJSON() {
      return { name: 'Ada' };
    }
  }
  const spread = async (_ctx: Context, next: () => Promise<unknown>) => ({ ...((await next()) as object), ok: true });
  const { http } = await answering(() => new Account(), { interceptors: [spread] });
  await http.get('/').expect({ name: 'Ada', ok: true });
});

test('an interceptor can turn a cyclic result into data', async () => {
  const node = { id: 1, links: [] as unknown[] };
  node.links.push(node, node);
  const pick = async (_ctx: Context, next: () => Promise<unknown>) => ({ id: ((await next()) as typeof node).id });
  const { http } = await answering(() => node, { interceptors: [pick] });
  await http.get('/').expect({ id: 1 });
});

test('a Set is a list and a Map an object, at any depth', async () => {
  const { http } = await answering(() => ({ empty: {}, list: [new Map([['tags', new Set(['a'])]])] }));
  await http.get('/').expect({ empty: {}, list: [{ tags: ['a'] }] });
});
