import { pipeline, Readable } from 'node:stream';
import type { HttpResponse } from 'tramline';
import { answering } from './answering';

async function* letters() {
  await new Promise(setImmediate);
  yield* ['a', 'b'];
}

const after = (begin: (res: HttpResponse) => unknown, result?: () => unknown) => (res: HttpResponse) => {
  begin(res);
  return result?.();
};
const head = (res: HttpResponse) => res.writeHead(201, { 'X-Own': '1' });
const write = (res: HttpResponse) => res.write('a');

test.each([
  ['a head, then data', after(head, () => ({ a: 1 })), 201, '{"a":1}', 0],
  ['a head, then a stream', after(head, () => Readable.from(letters())), 201, 'ab', 0],
  ['a head that allows no body', after((res) => res.writeHead(204)), 204, '', 0],
  ['a write, then data', after(write, () => 'b'), 200, 'a', 1],
  ['a write, then a callback', after((res) => res.write('a', () => res.end('b'))), 200, 'ab', 0],
  ['a pipeline from a generator', after((res) => pipeline(letters(), res, () => {})), 200, 'ab', 0],
  ['a pipeline from a web stream', after((res) => pipeline(new Blob(['ab']).stream(), res, () => {})), 200, 'ab', 0],
])('%s is answered', async (_, handler, status, text, warnings) => {
  const { url, logs } = await answering(({ res }) => handler(res));
  const response = await fetch(url);
  expect([response.status, await response.text()]).toEqual([status, text]);
  expect(logs.filter(({ level }) => level !== 'info')).toHaveLength(warnings);
});
