import { Body, BodyOptions, Controller, Post, Unchecked, UploadedFiles, type StoredFile } from 'tramline';
import { serve } from '../support/serve';
import { post } from './echo';
import { MULTIPART_TYPE, fieldPart, filePart, multipart } from './multipart';

@Controller()
class Forms {
  @Post('/files')
  files(@UploadedFiles('f') files: StoredFile[], @Body(Unchecked, { required: false }) fields: unknown) {
    return { names: files.map(({ name }) => name), fields };
  }

  @Post('/bare')
  bare(@UploadedFiles('f') files: StoredFile[]) {
    return files.length;
  }

  @Post('/form')
  @BodyOptions({ accept: ['form', 'json'] })
  form(@Body(Unchecked) fields: unknown) {
    return fields;
  }
}

async function send(path: string, body: string | Buffer | Buffer[], type = MULTIPART_TYPE) {
  const { url } = await serve({ controllers: [Forms] });
  return post(url + path, type, body);
}

const partWith = (head: string) => Buffer.from(`--edge\r\n${head}\r\n\r\nYQ==\r\n`);

test.each([
  'form-data; name="f"; filename="a\\"',
  'form-data; name=f[]; filename=a.txt',
  'form-data; name=f; filename=my file.txt',
  'form-data; name="f"; filename="a"b.txt"',
  'form-data; name="a";',
  'attachment; name="a"',
  'form-data; name="a"\r\nContent-Transfer-Encoding: base64',
  'form-data; name="f"; filename="a"\r\nContent-Transfer-Encoding: Quoted-Printable',
])('a part with the disposition %j is refused, not lost', async (disposition) => {
  const body = multipart(fieldPart('b', '1'), partWith(`Content-Disposition: ${disposition}`));
  expect(await send('/files', body)).toMatchObject({
    status: 400,
    json: { detail: expect.stringContaining('Content-') },
  });
});

test('parts are counted wherever the chunks end, and not after the last delimiter', async () => {
  const body = Buffer.concat([multipart(fieldPart('a', '1'), filePart('f', 'a.txt', 'x')), fieldPart('b', '2')]);
  const { json } = await send(
    '/files',
    [...body].map((byte) => Buffer.of(byte)),
  );
  expect(json).toEqual({ names: ['a.txt'], fields: { a: '1' } });
});

test("a field loses its byte-order mark, and .NET's file names are decoded and lose their folders", async () => {
  const name = `=?utf-8?B?${Buffer.from('../ü???.txt').toString('base64')}?=`;
  const { json } = await send('/files', multipart(fieldPart('a', '\ufeff1'), filePart('f', name, 'x')));
  expect(json).toEqual({ names: ['ü???.txt'], fields: { a: '1' } });
});

test('a field that says it is ASCII must be', async () => {
  const ascii = (text: string) => fieldPart('a', text, 'text/plain; charset=US-ASCII');
  expect((await send('/files', multipart(ascii('e'), fieldPart('b', 'é')))).json.fields).toEqual({ a: 'e', b: 'é' });
  expect((await send('/files', multipart(ascii('é')))).status).toBe(400);
});

test('multipart needs a declared upload, even where forms are accepted', async () => {
  expect((await send('/form', multipart(fieldPart('a', '1')))).status).toBe(415);
});

test.each(['image/png', 'text/csv'])('a bare %s is no upload', async (type) => {
  expect((await send('/bare', 'x', type)).status).toBe(415);
});

test('text/json is JSON', async () => {
  expect((await send('/form', '{"a":1}', 'text/json')).json).toEqual({ a: 1 });
});
