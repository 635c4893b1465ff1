import { Body, BodyOptions, Controller, Delete, Post, Unchecked, route } from 'tramline';
import { serve } from '../support/serve';
import { FORM_TYPE, JSON_TYPE, post, serveEcho } from './echo';
import { MULTIPART_TYPE, fieldPart, multipart } from './multipart';

@Controller()
class Notes {
  @Post('/json')
  json(@Body(Unchecked) body: unknown) {
    return { body };
  }

  @Post('/any')
  @BodyOptions({ accept: ['json', 'form', 'text'] })
  any(@Body(Unchecked, { required: false }) body: unknown) {
    return { body };
  }

  @Delete('/json')
  remove() {
    return 'removed';
  }
}

test.each([
  ['APPLICATION/JSON', '{"a":1}', { a: 1 }],
  ['application/json ; Charset="UTF-8";', '[1]', [1]],
  ['application/json; charset=utf8', 'null', null],
  ['application/merge-patch+json', '"text"', 'text'],
  [FORM_TYPE, 'a=1&a=2&b=x+y%21&c&d=100%', { a: ['1', '2'], b: 'x y!', c: '', d: '100%' }],
  ['text/csv', 'a,b\r\n', 'a,b\r\n'],
])('%s is read into req.body', async (type, text, body) => {
  const { send } = await serveEcho();
  expect((await send(type, text)).json).toEqual({ body });
  expect(
    (
      await send(
        type,
        [...Buffer.from(text)].map((byte) => Buffer.of(byte)),
      )
    ).json,
  ).toEqual({ body });
});

test.each([JSON_TYPE, FORM_TYPE, 'text/plain'])('an empty body of %s is no body', async (type) => {
  const { url } = await serve({ controllers: [Notes] });
  for (const empty of ['', [], '\ufeff']) {
    expect(await post(`${url}/any`, type, empty)).toMatchObject({ status: 200, json: {} });
  }
  expect((await post(`${url}/json`, type, [])).status).toBe(400);
});

test('a DELETE with a JSON content type and no body reaches its handler', async () => {
  const { http } = await serve({ controllers: [Notes] });
  await http.delete('/json').set('Content-Type', JSON_TYPE).expect(200, 'removed');
});

test('other types are left for the handler to stream', async () => {
  const { url } = await serve({
    controllers: [route('POST', '/', async ({ req, body }) => ({ body, text: (await req.toArray()).join('') }))],
    limits: { body: 2 },
  });
  for (const type of ['image/png', MULTIPART_TYPE, undefined]) {
    expect((await post(url, type, 'bytes')).json).toEqual({ text: 'bytes' });
  }
});

test.each([
  [FORM_TYPE, 'a=1'],
  ['text/plain', '{"a":1}'],
  ['text/plain; application/json', '{"a":1}'],
  ['application/xml', '<a/>'],
  [undefined, '{"a":1}'],
  [MULTIPART_TYPE, multipart(fieldPart('a', '1')).toString()],
])('@Body refuses %s by default, and names the option', async (type, text) => {
  const { url } = await serve({ controllers: [Notes] });
  const { status, json } = await post(`${url}/json`, type, text);
  expect([status, json.detail]).toEqual([415, expect.stringContaining('"accept"')]);
});

test('a route, or the whole app, can accept more', async () => {
  const { url } = await serve({ controllers: [Notes], body: { accept: ['json', 'form'] } });
  expect((await post(`${url}/json`, FORM_TYPE, 'a=1')).json).toEqual({ body: { a: '1' } });
  expect((await post(`${url}/json`, 'text/plain', 'hi')).status).toBe(415);
  expect((await post(`${url}/any`, 'text/plain', 'hi')).json).toEqual({ body: 'hi' });
});
