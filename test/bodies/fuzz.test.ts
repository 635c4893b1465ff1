import fc from 'fast-check';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { Body, Controller, Post, Unchecked, UploadedFiles, type StoredFile } from 'tramline';
import { serve, until } from '../support/serve';
import { FORM_TYPE, JSON_TYPE, post, serveEcho } from './echo';
import { MULTIPART_TYPE, fieldPart, filePart, multipart, watchTemporaryFiles } from './multipart';

const RUNS = { seed: 2041, numRuns: Number(process.env.FUZZ_RUNS ?? 150) };
const temporaryFiles = watchTemporaryFiles();
const prototypeKeys = () => [Object, Array].map(({ prototype }) => Reflect.ownKeys(prototype));
const pristine = prototypeKeys();

afterEach(() => expect(prototypeKeys()).toEqual(pristine));

const soupOf = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((all) => all.join(''));

/** Overwrites, drops or repeats a few stretches, and splits what is left into two chunks. */
function damaged(whole: fc.Arbitrary<Buffer>) {
  const edit = fc.tuple(fc.nat(), fc.integer({ min: -8, max: 8 }), fc.uint8Array({ maxLength: 2 }));
  return fc.tuple(whole, fc.array(edit, { maxLength: 3 }), fc.nat()).map(([bytes, edits, cut]) => {
    for (const [place, skip, insert] of edits) {
      const at = place % (bytes.length + 1);
      bytes = Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(Math.max(at + skip, 0))]);
    }
    return [bytes.subarray(0, cut % (bytes.length + 1)), bytes.subarray(cut % (bytes.length + 1))];
  });
}

const expectValueOrRefusal = ({ status }: { status: number }) => expect([200, 400, 413, 415]).toContain(status);

@Controller()
class Sink {
  @Post()
  take(@UploadedFiles('file') files: StoredFile[], @Body(Unchecked, { required: false }) body: unknown) {
    return { body, count: files.length };
  }
}

test('JSON gives what JSON.parse gives, or a 400 with a place', async () => {
  const { send } = await serveEcho();
  const soup = soupOf('{', '}', '[', ']', ',', ':', '"a"', '"', '\\', '\\u00', '1', '-', '.5', 'e', 'true', ' ', '\n');
  const property = fc.asyncProperty(fc.oneof(soup, fc.json()).filter(Boolean), async (text) => {
    const { json } = await send(JSON_TYPE, text);
    let expected: unknown;
    try {
      expected = JSON.parse(JSON.stringify({ body: JSON.parse(text) }));
    } catch {
      return expect(json).toMatchObject({ status: 400, detail: expect.stringMatching(/line \d+, column \d+/) });
    }
    if (text.includes('"__proto__":')) expect(json.status).toBe(400);
    else expect(json).toEqual(expected);
  });
  await fc.assert(property, RUNS);
});

test('forms', async () => {
  const { url } = await serve({ controllers: [Sink], body: { accept: ['form'] } });
  const soup = soupOf(
    'a',
    '0',
    '=',
    '&',
    '[',
    ']',
    '[]',
    '%',
    '%C3',
    '%A9',
    '+',
    '__proto__',
    'constructor',
    '[prototype]',
  );
  await fc.assert(
    fc.asyncProperty(soup, async (text) => expectValueOrRefusal(await post(url, FORM_TYPE, text))),
    RUNS,
  );
});

test('content types and charsets', async () => {
  const { send } = await serveEcho();
  const charset = fc.constantFrom(
    'utf-8',
    'utf-16',
    'utf-16be',
    'utf-32',
    'latin1',
    'gbk',
    'koi8-r',
    '__proto__',
    '"',
    '-',
    '_dbcs',
  );
  const type = fc.tuple(fc.constantFrom(JSON_TYPE, FORM_TYPE, 'text/plain'), soupOf(';', '"', '=', '\\', 'x'), charset);
  const bytes = damaged(
    fc.constantFrom(Buffer.from('\ufeff"é"'), Buffer.from('\ufeff"é"', 'utf16le'), Buffer.alloc(4)),
  );
  const property = fc.asyncProperty(type, bytes, async ([media, noise, name], body) =>
    expectValueOrRefusal(await send(`${media}; charset=${name};${noise}`, body)),
  );
  await fc.assert(property, RUNS);
});

test('compressed bodies', async () => {
  const { send } = await serveEcho();
  const text = JSON.stringify({ words: 'tram line '.repeat(50) });
  const cases = Object.entries({ gzip: gzipSync, deflate: deflateSync, br: brotliCompressSync }).map(
    ([coding, compress]) => fc.tuple(fc.constant(coding), damaged(fc.constant(compress(text)))),
  );
  const property = fc.asyncProperty(fc.oneof(...cases), async ([coding, body]) =>
    expectValueOrRefusal(await send(JSON_TYPE, body, { 'content-encoding': coding })),
  );
  await fc.assert(property, RUNS);
});

test('multipart', async () => {
  const { url } = await serve({ controllers: [Sink] });
  const name = fc.constantFrom('file', 'file', 'a[b]', '', '__proto__', 'constructor');
  const content = soupOf('x', '\r\n', '--edge', '\r\n--edge\r\n', '-', 'é');
  const part = fc.oneof(
    fc.tuple(name, content).map((args) => fieldPart(...args)),
    fc.tuple(name, fc.constantFrom('', 'a.txt', '..'), content).map((args) => filePart(...args)),
  );
  const body = damaged(fc.array(part, { maxLength: 4 }).map((parts) => multipart(...parts)));
  await fc.assert(
    fc.asyncProperty(body, async (chunks) => expectValueOrRefusal(await post(url, MULTIPART_TYPE, chunks))),
    RUNS,
  );
  await until(() => temporaryFiles().length === 0);
});
