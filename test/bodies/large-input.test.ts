// Large or finely cut input takes other paths than ordinary input does. They must give the same results.
import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { FORM_TYPE, JSON_TYPE, serveEcho } from './echo';
import { MULTIPART_TYPE, fieldPart, multipart } from './multipart';

test('a long value of a form is decoded as a short one is', async () => {
  const { send } = await serveEcho();
  const padding = 'a'.repeat(2000);
  const pieces = fc.constantFrom('+', '%', '%2B', '%25', '%4', '1', 'g', '%c3', '%A9', 'é', '%EF%BB%BF', '%ED%A0%80');
  const property = fc.asyncProperty(fc.array(pieces, { maxLength: 6 }), async (all) => {
    const short = await send(FORM_TYPE, `a=${all.join('')}`);
    const long = await send(FORM_TYPE, `b=${padding}${all.join('')}`);
    expect(long.status).toBe(short.status);
    if (short.status === 200) expect(long.json.body.b).toBe(padding + short.json.body.a);
  });
  await fc.assert(property, { seed: 2041, numRuns: 100 });
});

test("a form's names may have 16,000 levels together", async () => {
  const { send } = await serveEcho({ body: { accept: ['multipart'] } });
  for (const [levels, status] of [
    [16, 200],
    [17, 400],
  ] as const) {
    const names = Array.from({ length: 1000 }, (_, index) => `a${index}${'[b]'.repeat(levels)}`);
    expect((await send(FORM_TYPE, names.map(encodeURIComponent).join('&'))).status).toBe(status);
    expect((await send(MULTIPART_TYPE, multipart(...names.map((name) => fieldPart(name, ''))))).status).toBe(status);
  }
});

test('JSON that is mostly brackets has the same limits and messages', async () => {
  const { send } = await serveEcho();
  const ending = (last: string) => send(JSON_TYPE, `[${'{},'.repeat(20_000)}${last}]`);
  const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
  expect((await ending(`"${'['.repeat(99)}",${nested(63)}`)).json.body).toHaveLength(20_002);
  expect((await ending(nested(64))).json.detail).toContain('more than 64 levels');
  expect((await ending('{"__proto__":1}')).json.detail).toContain('__proto__');
  expect((await ending('\r\r\n\n x')).json.detail).toContain('line 4, column 2: expected a value');
});

test('a body of very many chunks is whole, plain or compressed', async () => {
  const { send } = await serveEcho();
  const text = Array.from({ length: 2500 }, (_, index) => index).join();
  const cut = (bytes: Buffer) => [...bytes].map((byte) => Buffer.of(byte));
  expect((await send('text/plain', cut(Buffer.from(text)))).json.body).toBe(text);
  expect((await send('text/plain', cut(gzipSync(text, { level: 0 })), { 'content-encoding': 'gzip' })).json.body).toBe(
    text,
  );
});

test('Latin-1 keeps the controls for which Windows-1252 has no letter', async () => {
  const { send } = await serveEcho();
  expect((await send('text/plain; charset=latin1', Buffer.of(0x80, 0x81, 0xe9))).json.body).toBe('€\x81é');
});
