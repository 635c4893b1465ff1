import { rawRequest } from '../support/serve';
import { answering } from './answering';

const JSON_TYPE = 'application/json; charset=utf-8';
const BYTES_TYPE = 'application/octet-stream';

test.each([
  ['an object', { é: 1, pipe: 'clay' }, JSON_TYPE, '{"é":1,"pipe":"clay"}'],
  ['an array', [], JSON_TYPE, '[]'],
  ['zero', 0, JSON_TYPE, '0'],
  ['false', false, JSON_TYPE, 'false'],
  ['null', null, JSON_TYPE, 'null'],
  ['a Date', new Date(0), JSON_TYPE, '"1970-01-01T00:00:00.000Z"'],
  ['an empty string', '', 'text/plain; charset=utf-8', ''],
  ['a Buffer', Buffer.from('abc'), BYTES_TYPE, 'abc'],
  ['a view of a buffer', new DataView(Uint8Array.of(97, 98, 99).buffer, 1), BYTES_TYPE, 'bc'],
  ['an ArrayBuffer', Uint8Array.of(97).buffer, BYTES_TYPE, 'a'],
  ['a Blob', new Blob(['a,b'], { type: 'text/csv' }), 'text/csv', 'a,b'],
])('%s is sent with its type and length, and HEAD has the same headers', async (_, result, type, text) => {
  const { url } = await answering(() => result);
  for (const method of ['GET', 'HEAD']) {
    const response = await fetch(url, { method });
    expect(response.status).toBe(200);
    expect(response.headers.get('content-type')).toBe(type);
    expect(response.headers.get('content-length')).toBe(`${Buffer.byteLength(text)}`);
    expect(await response.text()).toBe(method === 'GET' ? text : '');
  }
});

test('text from the query is never HTML', async () => {
  const { http } = await answering(({ query }) => query.q);
  await http.get('/?q=<b>x</b>').expect('Content-Type', 'text/plain; charset=utf-8').expect(200, '<b>x</b>');
});

test('undefined is a 204', async () => {
  const { http } = await answering(() => undefined);
  await http.get('/').expect(204, '');
});

test.each([204, 205, 304])('a %i has no body, whatever is returned', async (status) => {
  const { port } = await answering(({ res }) => (res.status(status).type('json'), { a: 1 }));
  const answer = await rawRequest(port, '/');
  expect(answer).toMatchObject({ status, body: '' });
  expect(answer.head).not.toMatch(/content-type|content-length: [1-9]|transfer-encoding/i);
});

const loop: Record<string, unknown> = {};
loop.self = loop;

test.each([
  ['a function', () => 1, 'Was a call forgotten?'],
  ['a BigInt', { id: 1n }, 'holds a BigInt'],
  ['a cycle', loop, 'contains itself'],
  ['a Map with objects for keys', new Map([[{}, 2]]), 'Spread it'],
  ['a list of promises', [Promise.resolve(1)], 'Promise.all'],
  ['an iterator in an object', { keys: new Map().keys() }, 'Spread it'],
  ['an async generator', (async function* () {})(), 'sse()'],
  ['an Error', new Error('secret'), 'Throw it'],
  ["fetch's Response", new Response('a'), 'its body'],
])('%s is a 500, and the log says what to do', async (_, result, remedy) => {
  const { http, errors } = await answering(() => result);
  const { body } = await http.get('/').expect(500);
  expect(Object.keys(body)).toEqual(['type', 'title', 'status', 'requestId']);
  expect(errors()).toEqual([expect.stringContaining(remedy)]);
});
