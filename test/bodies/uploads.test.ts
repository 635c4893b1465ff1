import { IsInt } from 'class-validator';
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import {
  Body,
  BodyOptions,
  ConflictError,
  Controller,
  Post,
  RawBody,
  Unchecked,
  UploadedFile,
  UploadedFiles,
  UseGuards,
  forward,
  type AppOptions,
  type StoredFile,
} from 'tramline';
import { openSocket, serve, until } from '../support/serve';
import { JSON_TYPE, post } from './echo';
import { MULTIPART_TYPE, fieldPart, filePart, multipart, watchTemporaryFiles } from './multipart';

const MIB = 1024 * 1024;
const temporaryFiles = watchTemporaryFiles();
const digest = (bytes: Buffer | string) => createHash('sha1').update(bytes).digest('hex');
const shown = ({ path, ...file }: StoredFile) => ({ ...file, digest: digest(readFileSync(path)) });

class Caption {
  @IsInt() year!: number;
}

@Controller()
class Albums {
  @Post('/many')
  many(@UploadedFiles('photos') photos: StoredFile[], @Body(Unchecked, { required: false }) fields: unknown) {
    return { photos: photos.map(shown), fields };
  }

  @Post('/one')
  @BodyOptions({ limit: 16 })
  one(@UploadedFile('cover', { required: true, maxSize: 4, types: ['image/*', 'application/PDF'] }) cover: StoredFile) {
    return { ...shown(cover), mode: statSync(cover.path).mode & 0o777 };
  }

  @Post('/caption')
  caption(@UploadedFile('cover') cover: StoredFile | undefined, @Body() caption: Caption) {
    return { caption, hasCover: cover !== undefined };
  }

  @Post('/signed')
  signed(@UploadedFile('cover') cover: StoredFile, @RawBody() bytes: Buffer) {
    return { size: cover.size, digest: digest(bytes) };
  }

  @Post('/guarded')
  @UseGuards(() => false)
  guarded(@UploadedFile('cover', { maxSize: 1 }) _cover: StoredFile) {}

  @Post('/throws')
  throws(@UploadedFile('cover') _cover: StoredFile) {
    throw new ConflictError();
  }

  @Post('/forwards')
  forwards(@UploadedFile('cover') _cover: StoredFile) {
    return forward('/one');
  }
}

async function serveAlbums(options?: AppOptions) {
  const served = await serve({ controllers: [Albums], ...options });
  const upload = (path: string, ...parts: Buffer[]) => post(served.url + path, MULTIPART_TYPE, multipart(...parts));
  return { ...served, upload };
}

// Whatever a test has done, nothing may be left on disk.
afterEach(() => until(() => temporaryFiles().length === 0));

test("files and fields arrive as a browser's FormData sent them", async () => {
  const { url } = await serveAlbums();
  const large = Buffer.alloc(3 * MIB, '\r\n--');
  const form = new FormData();
  form.append('photos', new Blob([large], { type: 'application/pdf' }), 'résumé 履歴.pdf');
  form.append('títle', 'Zoë \ufffd');
  form.append('photos', new Blob([]), 'say "50%".txt');
  expect(await (await fetch(`${url}/many`, { method: 'POST', body: form })).json()).toEqual({
    photos: [
      { name: 'résumé 履歴.pdf', type: 'application/pdf', size: large.length, digest: digest(large) },
      { name: 'say "50%".txt', type: 'application/octet-stream', size: 0, digest: digest('') },
    ],
    fields: { títle: 'Zoë \ufffd' },
  });
});

test('a file is private, and its name has no folders', async () => {
  const { upload } = await serveAlbums();
  const { json } = await upload('/one', filePart('cover', '../../a.png', 'abcd', 'IMAGE/png'));
  expect(json).toEqual({ name: 'a.png', type: 'image/png', size: 4, digest: digest('abcd'), mode: 0o600 });
});

test('the header may have any case and quoting, and the body may be compressed', async () => {
  const { url } = await serveAlbums();
  const body = gzipSync(multipart(filePart('photos[]', 'a', '1'), filePart('photos[1]', 'b', '2')));
  const type = 'Multipart/Form-Data; charset=utf-8; Boundary="edge";';
  const { json } = await post(`${url}/many`, type, body, { 'content-encoding': 'gzip' });
  expect(json.photos).toMatchObject([{ name: 'a' }, { name: 'b' }]);
});

test('fields are converted and validated, and an untouched input is no file', async () => {
  const { upload, url } = await serveAlbums();
  const untouched = [filePart('cover', '', ''), filePart('other', '', '')];
  const expected = { caption: { year: 1999 }, hasCover: false };
  expect((await upload('/caption', ...untouched, fieldPart('year', '1999'))).json).toEqual(expected);
  expect((await post(`${url}/caption`, JSON_TYPE, '{"year":1999}')).json).toEqual(expected);
  expect((await upload('/caption', filePart('cover', 'a', '1'), fieldPart('year', 'x'))).status).toBe(400);
});

test('text is decoded strictly', async () => {
  const { upload, url } = await serveAlbums();
  const bytes = Buffer.of(0x80, 0xe9);
  expect((await upload('/many', fieldPart('a', bytes, 'text/plain; charset=windows-1252'))).json.fields).toEqual({
    a: '€é',
  });
  expect((await upload('/many', fieldPart('a', bytes))).json.detail).toContain('"a" are not valid UTF-8');
  expect((await upload('/many', fieldPart('a', bytes, 'text/plain; charset=klingon'))).status).toBe(415);
  const latin1Name = Buffer.from(multipart(filePart('photos', 'é', '1')).toString(), 'latin1');
  expect((await post(`${url}/many`, MULTIPART_TYPE, latin1Name)).json.detail).toContain('file name are not valid');
});

const png = (name: string, content = 'a') => filePart(name, 'a.png', content, 'image/png');

test.each([
  [
    'a file in an undeclared field',
    [png('cover'), png('back')],
    { status: 400, errors: [{ in: 'body', path: 'back' }] },
  ],
  ['two files for one', [png('cover'), png('cover')], { status: 400, errors: [{ path: 'cover' }] }],
  ['no required file', [filePart('cover', '', '')], { status: 400, errors: [{ path: 'cover' }] }],
  ['a file over maxSize', [png('cover', 'abcde')], { status: 413 }],
  ['a file of another type', [filePart('cover', 'a.png', 'a', 'text/html')], { status: 415 }],
  ['a __proto__ field', [png('cover'), fieldPart('__proto__', 'a')], { status: 400 }],
])('%s is refused', async (_, parts, problem) => {
  const { upload } = await serveAlbums();
  expect((await upload('/one', ...parts)).json).toMatchObject(problem);
});

test('a malformed body is a 400', async () => {
  const { url } = await serveAlbums();
  const whole = multipart(fieldPart('a', '1'), filePart('photos', 'a', 'x'.repeat(100)));
  for (const end of [5, 30, 150, -50, -5]) {
    expect((await post(`${url}/many`, MULTIPART_TYPE, whole.subarray(0, end))).status).toBe(400);
  }
  expect((await post(`${url}/many`, 'multipart/form-data', whole)).json.detail).toContain('boundary');
});

test('a file may have 10 MiB, and a request 10 files', async () => {
  const { upload } = await serveAlbums();
  expect((await upload('/many', filePart('photos', 'a', Buffer.alloc(10 * MIB)))).json.photos[0].size).toBe(10 * MIB);
  expect((await upload('/many', filePart('photos', 'a', Buffer.alloc(10 * MIB + 1)))).status).toBe(413);
  expect(
    (await upload('/many', ...Array(10).fill(png('photos')), filePart('photos', '', ''))).json.photos,
  ).toHaveLength(10);
  expect((await upload('/many', ...Array(11).fill(png('photos')))).status).toBe(413);
});

test('what is not a file is held to the limits of a form', async () => {
  const { upload } = await serveAlbums({ limits: { body: 10, fields: 2, depth: 2 } });
  expect((await upload('/many', fieldPart('a[b]', '1'))).status).toBe(200);
  expect((await upload('/many', fieldPart('a[b][c]', '1'))).status).toBe(400);
  expect((await upload('/many', fieldPart('a', '1234'), fieldPart('b', '1234'))).status).toBe(200);
  expect((await upload('/many', fieldPart('a', '1234'), fieldPart('b', '12345'))).status).toBe(413);
  expect((await upload('/many', ...Array(3).fill(fieldPart('a', '')))).status).toBe(400);
  expect((await upload('/many', Buffer.alloc(2 * MIB, 'preamble'))).status).toBe(413);
});

test('guards answer before any file is read', async () => {
  const { upload } = await serveAlbums();
  expect((await upload('/guarded', png('cover', 'too large'))).status).toBe(403);
});

test('after a forward, the files are held to the rules of the new route', async () => {
  const { upload } = await serveAlbums();
  expect((await upload('/forwards', png('cover', 'abcd'))).json).toMatchObject({ digest: digest('abcd') });
  expect((await upload('/forwards', png('cover', 'abcde'))).status).toBe(413);
  expect((await upload('/forwards', png('cover'), fieldPart('a', 'x'.repeat(16)))).status).toBe(413);
});

test('a route can take both the files and the raw bytes', async () => {
  const { upload } = await serveAlbums();
  expect((await upload('/signed', png('cover'))).json).toEqual({ size: 1, digest: digest(multipart(png('cover'))) });
});

test('files are removed when the handler throws', async () => {
  const { upload } = await serveAlbums();
  expect((await upload('/throws', png('cover'))).status).toBe(409);
});

test('files are removed when the client leaves', async () => {
  const { port, logs } = await serveAlbums();
  const head = `POST /many HTTP/1.1\r\nHost: a\r\nContent-Type: ${MULTIPART_TYPE}\r\nContent-Length: 9999\r\n\r\n`;
  const { socket } = openSocket(port, `${head}${png('photos')}${png('photos', 'the start of it')}`);
  await until(() => temporaryFiles().length === 2);
  socket.destroy();
  await until(() => temporaryFiles().length === 0);
  expect(logs.filter(({ level }) => level === 'error')).toEqual([]);
});
