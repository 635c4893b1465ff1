import zlib from 'node:zlib';
import { until } from '../support/serve';
import { JSON_TYPE, serveEcho } from './echo';

const body = { numbers: Array.from({ length: 20_000 }, (_, index) => (index * 7919) % 10_007) };
const text = JSON.stringify(body);
const brotli = (input: string) =>
  zlib.brotliCompressSync(input, { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 1 } });

describe.each([
  ['gzip', zlib.gzipSync(text)],
  ['X-GZIP', zlib.gzipSync(text)],
  ['deflate', zlib.deflateSync(text)],
  ['deflate', zlib.deflateRawSync(text)],
  ['br', brotli(text)],
])('%s (%#)', (coding, bytes) => {
  const headers = { 'content-encoding': coding };

  test('is read, whole or chunked, up to the limit', async () => {
    const { send } = await serveEcho({ limits: { body: text.length } });
    expect((await send(JSON_TYPE, bytes, headers)).json).toEqual({ body });
    expect((await send(JSON_TYPE, [bytes.subarray(0, 1), bytes.subarray(1)], headers)).json).toEqual({ body });
    expect(await send(JSON_TYPE, [], headers)).toMatchObject({ status: 200, json: {} });
  });

  test('is a 413 past the limit', async () => {
    const { send } = await serveEcho({ limits: { body: text.length - 1 } });
    expect((await send(JSON_TYPE, bytes, headers)).status).toBe(413);
  });

  test('is a 400 when cut short', async () => {
    const { send } = await serveEcho();
    const { status, json } = await send(JSON_TYPE, bytes.subarray(0, -20), headers);
    expect([status, json.detail]).toEqual([400, `The body is not valid ${coding.toLowerCase()}.`]);
  });
});

test('an unknown coding is a 415 that lists the known ones', async () => {
  const { send } = await serveEcho();
  const { status, headers } = await send(JSON_TYPE, '{}', { 'content-encoding': 'compress' });
  expect([status, headers['accept-encoding']]).toEqual([415, 'gzip, deflate, br']);
});

test('a bomb is refused without being inflated', async () => {
  const bomb = Buffer.concat(Array(200).fill(zlib.gzipSync(Buffer.alloc(1024 * 1024, ' '))));
  const push = jest.spyOn(zlib.Gunzip.prototype, 'push');
  const { send } = await serveEcho();
  try {
    expect((await send(JSON_TYPE, bomb, { 'content-encoding': 'gzip' })).status).toBe(413);
    await until(() => (push.mock.contexts[0] as zlib.Gunzip).destroyed);
    const inflated = push.mock.calls.reduce((sum, [chunk]) => sum + (chunk?.length ?? 0), 0);
    expect(inflated).toBeLessThan(1.25 * 1024 * 1024);
  } finally {
    push.mockRestore();
  }
});

test('compressed data that yields nothing is not read without bound', async () => {
  const { send } = await serveEcho();
  const padding = Buffer.concat(Array(50_000).fill(zlib.gzipSync('')));
  expect((await send(JSON_TYPE, [padding], { 'content-encoding': 'gzip' })).status).toBe(413);
});
