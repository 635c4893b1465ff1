import { Readable } from 'node:stream';
import { sse } from 'tramline';
import { answering } from './answering';

test('type names an event, and null leaves a field out', async () => {
  const { url } = await answering(() => sse(Readable.from([{ type: 'tick', data: 1, id: null, retry: null }])));
  expect(await (await fetch(url)).text()).toBe('event: tick\ndata: 1\n\n');
});

test('a key that an event has no place for is an error', async () => {
  const { url, errors } = await answering(() => sse(Readable.from([{ id: 1, name: 'a' }])));
  await expect(fetch(url).then((response) => response.text())).rejects.toThrow();
  expect(errors()).toEqual([expect.stringContaining('no place for "name"')]);
});
