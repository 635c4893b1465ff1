import { createHash, randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { until } from '../../support/serve';
import { WAIT_MS, type TestApp } from '../test-app';

const pet = { name: 'Zoë', age: 3 };
const digest = (bytes: Buffer) => createHash('sha256').update(bytes).digest('hex');

export function bodies(app: () => TestApp) {
  const post = (path: string, body: any, headers = {}) =>
    app().ask(path, {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/json', ...headers },
      duplex: 'half',
    });

  test.each([
    ['JSON', JSON.stringify({ ...pet, admin: true }), {}],
    ['a form', 'name=Zo%C3%AB&age=3', { 'content-type': 'application/x-www-form-urlencoded' }],
    ['gzip', gzipSync(JSON.stringify(pet)), { 'content-encoding': 'gzip' }],
    ['Brotli', brotliCompressSync(JSON.stringify(pet)), { 'content-encoding': 'br' }],
    ['Latin-1', Buffer.from(JSON.stringify(pet), 'latin1'), { 'content-type': 'application/json; charset=latin1' }],
    ['UTF-16', Buffer.from(`\ufeff${JSON.stringify(pet)}`, 'utf16le'), {}],
  ])('%s is read and validated', async (_, body, headers) => {
    expect(await post('/input/pet', body, headers)).toEqual([200, pet]);
  });

  test.each([
    ['a broken rule', '{"name":"Z","age":3}', {}, 400, 'name'],
    ['broken JSON', '{"name":\n,}', {}, 400, 'line 2'],
    ['bad UTF-8', Buffer.of(0x22, 0xff, 0x22), {}, 400, 'UTF-8'],
    ['broken gzip', 'plain', { 'content-encoding': 'gzip' }, 400, 'gzip'],
    ['another type', 'a', { 'content-type': 'text/plain' }, 415, 'text/plain'],
    ['a large body', `"${'a'.repeat(200_000)}"`, {}, 413, '1000'],
    ['a body that inflates', gzipSync(`"${'a'.repeat(200_000)}"`), { 'content-encoding': 'gzip' }, 413, '1000'],
  ])('%s is refused, with the cause', async (_, body, headers, status, cause) => {
    const [answered, problem] = await post('/input/pet', body, headers);
    expect([answered, JSON.stringify(problem).replace(',0', '0')]).toEqual([status, expect.stringContaining(cause)]);
  });

  test.each(['/input/raw', '/input/stream'])('%s gets every byte, with a length or in chunks', async (path) => {
    const bytes = randomBytes(300_000);
    expect(await post(path, bytes)).toEqual([200, digest(bytes)]);
    expect(await post(path, new Blob([bytes]).stream())).toEqual([200, digest(bytes)]);
  });
}

export function uploads(app: () => TestApp) {
  const upload = (bytes: Buffer<ArrayBuffer>) => {
    const body = new FormData();
    body.set('name', pet.name);
    body.set('age', '3');
    body.set('photo', new Blob([bytes]), 'größe.png');
    return app().ask('/input/upload', { method: 'POST', body });
  };

  test('a file arrives with its fields, and is removed afterwards', async () => {
    const bytes = randomBytes(2_000_000);
    const [status, stored] = await upload(bytes);
    expect([status, stored]).toMatchObject([200, { pet, name: 'größe.png', digest: digest(bytes) }]);
    await until(() => !existsSync(stored.path), WAIT_MS);
  });

  test('a file that is too large is 413', async () => {
    expect(await upload(Buffer.alloc(3_000_001))).toMatchObject([413, { status: 413 }]);
  });
}
