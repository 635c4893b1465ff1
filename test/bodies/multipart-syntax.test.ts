import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { Body, Controller, Post, Unchecked, UploadedFiles, type StoredFile } from 'tramline';
import { serve } from '../support/serve';
import { post } from './echo';
import { MULTIPART_TYPE, fieldPart, filePart, multipart } from './multipart';

@Controller()
class Forms {
  @Post()
  take(@UploadedFiles('f') files: StoredFile[], @Body(Unchecked) fields: unknown) {
    return { fields, files: files.map(({ name, type, path }) => [name, type, readFileSync(path, 'utf8')]) };
  }
}

async function serveForms() {
  const { url } = await serve({ controllers: [Forms] });
  return async (body: string | Buffer | Buffer[], headers = {}) =>
    (await post(url, MULTIPART_TYPE, body, headers)).json;
}

const NAMED = 'Content-Disposition: form-data; name="a"';
const withHead = (head: string) => `--edge\r\n${head}\r\n\r\n1\r\n--edge--`;

test('content that is nearly a delimiter arrives whole, wherever the chunks end', async () => {
  const send = await serveForms();
  const content = fc
    .array(fc.constantFrom('\r', '\n', '\r\n', '-', '\r\n--', '\r\n--edg', 'x--edge', 'é', '\ufffd'), { maxLength: 12 })
    .map((pieces) => pieces.join(''));
  const sizes = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1 });
  const property = fc.asyncProperty(content, content, sizes, async (text, file, sizes) => {
    const body = multipart(fieldPart('a', text), filePart('f', 'b', file, 'a/b'));
    const chunks: Buffer[] = [];
    for (let at = 0; at < body.length; at += chunks.at(-1)!.length) {
      chunks.push(body.subarray(at, at + sizes[chunks.length % sizes.length]!));
    }
    expect(await send(chunks)).toEqual({ fields: { a: text }, files: [['b', 'a/b', file]] });
  });
  await fc.assert(property, { seed: 2041, numRuns: 150 });
});

test.each([
  ['a preamble and an epilogue', `words\r\n${withHead(NAMED)}\r\nwords`, '1'],
  ['spaces after a boundary', `--edge \t\r\n${NAMED}\r\n\r\n1\r\n--edge-- `, '1'],
  ['a folded header', withHead('Content-Disposition: form-data;\r\n name="a"'), '1'],
  ['any case, and no quotes', withHead('X-Other:\r\ncontent-disposition:Form-Data;NAME=a '), '1'],
  ['a part that ends with its headers', `--edge\r\n${NAMED}\r\n\r\n--edge--`, ''],
])('%s is read', async (_, body, a) => {
  expect((await (await serveForms())(body)).fields).toEqual({ a });
});

test.each([
  ['filename="C:\\new\\a.txt"', 'a.txt'],
  ['filename="a\\"b;.txt"', 'a"b;.txt'],
  [`filename="e.txt"; filename*=UTF-8'fr'%C3%A9.txt`, 'é.txt'],
  [`filename*=iso-8859-1''%E9.txt`, 'é.txt'],
  [`filename*=utf-8''%EF%BF%BD.txt`, '\ufffd.txt'],
])('%s is the name %s', async (parameter, name) => {
  const { files } = await (await serveForms())(withHead(`Content-Disposition: form-data; name=f; ${parameter}`));
  expect(files).toEqual([[name, 'text/plain', '1']]);
});

test.each([
  ['only delimiters', '\r\n--edge'.repeat(40_000), 'a boundary comes where the headers'],
  ['parts without headers', '--edge\r\n\r\n\r\n'.repeat(20_000), 'Content-Disposition'],
  ['a longer boundary', withHead(NAMED).replace('edge', 'edges'), 'not followed by CR LF'],
  ['another boundary', withHead(NAMED).replaceAll('edge', 'side'), 'does not have the boundary'],
  ['no end', withHead(NAMED).slice(0, -2), 'before its closing boundary'],
  ['a line that is no header', withHead(`${NAMED}\r\nwords`), 'Name: value'],
  ['a bare line feed', withHead(`${NAMED}\nContent-Type: a/b`), 'Name: value'],
  ['a huge head', withHead(`${NAMED}\r\nX: ${'a'.repeat(17_000)}`), 'longer than 16384 bytes'],
  ['a bad escape in a name', withHead(`${NAMED}; filename*=utf-8''%E9`), 'file name are not valid UTF-8'],
])('a body with %s is a 400 that says so', async (_, body, detail) => {
  expect(await (await serveForms())(body)).toMatchObject({ status: 400, detail: expect.stringContaining(detail) });
});

test('a replacement character is kept if it was sent, and never stands in for bad bytes', async () => {
  const send = await serveForms();
  const run = 'a'.repeat(50_000);
  const fields = { a: run + run, b: `${run}\ufffd${run}` };
  const body = multipart(fieldPart('a', fields.a), fieldPart('b', fields.b));
  expect((await send(gzipSync(body), { 'content-encoding': 'gzip' })).fields).toEqual(fields);
  const afterReal = multipart(fieldPart('a', '\ufffd'), fieldPart('b', Buffer.of(0xff)));
  expect((await send(afterReal)).detail).toContain('"b" are not valid UTF-8');
});

test('UTF-16 is decoded strictly too', async () => {
  const send = await serveForms();
  const wide = (bytes: Buffer) => multipart(fieldPart('a', bytes, 'text/plain; charset=utf-16le'));
  expect((await send(wide(Buffer.from('\ufeffé\x80\ufffd', 'utf16le')))).fields).toEqual({ a: 'é\x80\ufffd' });
  expect((await send(wide(Buffer.of(0x41, 0, 0x42)))).status).toBe(400);
});
