import { Body, BodyOptions, Controller, Post, Unchecked, forward } from 'tramline';
import { serve } from '../support/serve';
import { FORM_TYPE, JSON_TYPE, post, serveEcho } from './echo';

const MIB = 1024 * 1024;
const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);

@Controller()
class Sized {
  @Post('/small')
  @BodyOptions({ limit: 8 })
  small() {}

  @Post('/large')
  @BodyOptions({ limit: 2 * MIB })
  large() {}

  @Post('/to-small')
  toSmall() {
    return forward('/small');
  }

  @Post('/form')
  @BodyOptions({ accept: ['form'] })
  form(@Body(Unchecked) _body: unknown) {}
}

test('a body may have 1 MiB, whether or not it states its length', async () => {
  const { send } = await serveEcho();
  for (const shape of [(bytes: Buffer) => bytes, (bytes: Buffer) => [bytes]]) {
    expect((await send('text/plain', shape(Buffer.alloc(MIB, 'a')))).json.body).toHaveLength(MIB);
    expect((await send('text/plain', shape(Buffer.alloc(MIB + 1, 'a')))).status).toBe(413);
  }
});

test('a body that comes a byte at a time is whole', async () => {
  const { send } = await serveEcho();
  const text = Array.from({ length: 900 }, (_, index) => index).join();
  const bytes = [...text].map((character) => Buffer.from(character));
  expect((await send('text/plain', bytes)).json.body).toBe(text);
});

test("a route's limit replaces the app's, and holds after a forward", async () => {
  const { url } = await serve({ controllers: [Sized] });
  const statusOf = async (path: string, size: number) =>
    (await post(url + path, 'text/plain', 'a'.repeat(size))).status;
  expect([await statusOf('/small', 8), await statusOf('/small', 9)]).toEqual([204, 413]);
  expect([await statusOf('/to-small', 8), await statusOf('/to-small', 9)]).toEqual([204, 413]);
  expect(await statusOf('/large', 2 * MIB)).toBe(204);
});

test('JSON may nest 64 deep', async () => {
  const { send } = await serveEcho();
  const objects = (depth: number) => `${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`;
  for (const text of [nested(64), objects(64), `[${'[],'.repeat(100)}"${'['.repeat(100)}"]`]) {
    expect((await send(JSON_TYPE, text)).status).toBe(200);
  }
  for (const text of [nested(65), objects(65), `[${objects(64)}]`, nested(200_000)]) {
    expect((await send(JSON_TYPE, text)).json).toMatchObject({ status: 400, detail: expect.stringContaining('64') });
  }
});

test('a form may nest as deep as the limit', async () => {
  const { url } = await serve({ controllers: [Sized], limits: { depth: 3 } });
  expect((await post(`${url}/form`, FORM_TYPE, 'a[b][c]=1')).status).toBe(204);
  expect((await post(`${url}/form`, FORM_TYPE, 'a[b][c][d]=1')).status).toBe(400);
});

test('a form may have 1,000 fields', async () => {
  const { send } = await serveEcho();
  expect((await send(FORM_TYPE, 'a=1&'.repeat(1000))).json.body.a).toHaveLength(1000);
  expect((await send(FORM_TYPE, 'a=1&'.repeat(1001))).status).toBe(400);
});
