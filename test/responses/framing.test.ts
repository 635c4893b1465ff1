import { redirect, file, route } from 'tramline';
import { openSocket, serve } from '../support/serve';

const RESULTS: Record<string, (res) => unknown> = {
  data: () => ({ a: 1 }),
  text: () => 'text',
  nothing: () => undefined,
  blob: () => new Blob(['blob']),
  file: () => file(__filename),
  redirect: () => redirect('/there'),
  'res.json': (res) => res.json({ a: 1 }),
  error: () => JSON.parse('{'),
};

describe.each([
  ['Transfer-Encoding', 'chunked'],
  ['Trailer', 'Digest'],
])('a handler that sets %s', (name, value) => {
  const serveResult = (result: (res) => unknown) =>
    serve({ controllers: [route('GET', '/', ({ res }) => result(res.setHeader(name, value)))] });

  test.each(Object.keys(RESULTS))('gives a valid response for %s', async (kind) => {
    const { url, port, logs } = await serveResult(RESULTS[kind]);
    const plain = await serve({ controllers: [route('GET', '/', ({ res }) => RESULTS[kind](res))] });
    for (const method of ['GET', 'HEAD']) {
      const [ours, expected] = await Promise.all(
        [url, plain.url].map((each) => fetch(each, { method, redirect: 'manual' })),
      );
      expect(ours.status).toBe(expected.status);
      expect(ours.headers.has('content-length') && ours.headers.has('transfer-encoding')).toBe(false);
      expect((await ours.text()).length).toBe((await expected.text()).length);
    }
    const [head] = (await openSocket(port, 'GET / HTTP/1.0\r\n\r\n').closed).split('\r\n\r\n');
    expect(head).toMatch(/^HTTP\/1.1 \d{3}/);
    expect(head).not.toMatch(/^(transfer-encoding|trailer):/im);
    expect(logs).toHaveLength(kind === 'error' ? 3 : 0);
  });

  test('can send trailers', async () => {
    const { port } = await serveResult((res) => (res.addTrailers({ Digest: 'abc' }), 'text'));
    const text = await openSocket(port, 'GET / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n').closed;
    expect(text).toMatch(/\r\n\r\n4\r\ntext\r\n0\r\nDigest: abc\r\n\r\n$/);
  });
});
