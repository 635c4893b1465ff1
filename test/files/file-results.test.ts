import fs, { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { file, redirect, route, type Context, type FileOptions, type Outcome } from 'tramline';
import { gate, openSocket, serve } from '../support/serve';
import { folderWith } from './folder';

const root = folderWith({
  'a.txt': '0123456789',
  '.env': 'dot',
  'gone.html': 'gone',
  'docs/index.html': '',
  large: '',
});
const returning = (result: () => unknown) => serve({ controllers: [route('GET', '/', result)] });

describe('file()', () => {
  test('sends a file with its type, an ETag and ranges', async () => {
    const { http } = await returning(() => file(join(root, 'a.txt')));
    const { headers } = await http
      .get('/')
      .expect('Content-Type', /^text\/plain/)
      .expect(200, '0123456789');
    await http.get('/').set('If-None-Match', headers.etag!).expect(304);
    await http.get('/').set('If-Match', '"old"').expect(412);
    await http.get('/').set('Range', 'bytes=-2').expect(206, '89');
    await http.get('/').set('Authorization', 'Bearer a').expect('Cache-Control', 'private, max-age=0');
  });

  test.each<[FileOptions, string, string]>([
    [{ download: true }, 'Content-Disposition', 'attachment; filename=a.txt'],
    [{ download: 'my notes.txt' }, 'Content-Disposition', 'attachment; filename="my notes.txt"'],
    [{ maxAge: '2 days', immutable: true }, 'Cache-Control', 'public, max-age=172800, immutable'],
    [{ headers: { 'content-type': 'text/x-own' } }, 'Content-Type', 'text/x-own'],
  ])('%j sets %s', async (options, name, value) => {
    const { http } = await returning(() => file('./a.txt', { root, ...options }));
    await http.get('/').expect(name, value).expect(200);
  });

  test.each([
    ['ignore', 404],
    ['deny', 403],
    ['allow', 200],
  ] as const)('dotfiles: %s is a %i', async (dotfiles, status) => {
    const { http } = await returning(() => file('.env', { root, dotfiles }));
    await http.get('/').expect(status);
  });

  test.each(['missing', 'docs', 'docs/', 'a.txt/b'])(
    '%s is a 404 that names no path, even to a filter',
    async (name) => {
      const { http } = await serve({
        filters: [(error: unknown) => (error as Error).message],
        controllers: [
          route('GET', '/absolute', () => file(`${root}/${name}`, { download: true })),
          route('GET', '/relative', () => file(name, { root, download: true })),
        ],
      });
      for (const path of ['/absolute', '/relative']) {
        const { headers } = await http.get(path).expect(404, 'There is no such file.');
        expect(headers['content-disposition']).toBeUndefined();
      }
    },
  );

  test("as a filter's page keeps the error's status", async () => {
    const { http } = await serve({ filters: [() => file('gone.html', { root })] });
    await http.get('/nope').set('Range', 'bytes=0-1').set('If-None-Match', '*').expect(404, 'gone');
  });

  test('that goes between being found and being read is still answered by the filters', async () => {
    const { createReadStream } = fs;
    const read = jest.spyOn(fs, 'createReadStream').mockImplementationOnce(() => createReadStream(join(root, 'gone')));
    const controllers = [route('GET', '/', () => file('a.txt', { root, maxAge: '1y' }))];
    const { http } = await serve({ controllers, filters: [() => 'filtered'] });
    const { headers } = await http.get('/').expect(404, 'filtered');
    expect(headers['cache-control']).toBeUndefined();
    read.mockRestore();
  });

  test('is no error when the client leaves', async () => {
    truncateSync(join(root, 'large'), 64 * 1024 * 1024);
    const ended = gate<Outcome>();
    const finalizers = [(_ctx: unknown, outcome: Outcome) => ended.open(outcome)];
    const controllers = [route('GET', '/', () => file('large', { root }))];
    const { app, port, logs } = await serve({ finalizers, controllers });
    const { socket } = openSocket(port, 'GET / HTTP/1.1\r\nHost: localhost\r\n\r\n');
    socket.once('data', () => socket.destroy());
    expect(await ended.opened).toMatchObject({ aborted: true, error: undefined });
    await app.close();
    expect(logs).toEqual([]);
  });

  test('throws at the call for arguments that can never work', () => {
    expect(() => file('a.txt')).toThrow('absolute');
    expect(() => file('a.txt', { root: '' })).toThrow('root');
    expect(() => file('a.txt', { root, maxAge: 'long' })).toThrow('maxAge');
    expect(() => file(undefined as never, { root })).toThrow('takes a path');
  });
});

describe('redirect()', () => {
  test('is a 302 unless told otherwise, with its URL escaped', async () => {
    const { http } = await serve({
      controllers: [
        route('GET', '/', ({ query }: Context) => redirect(`/to/${query.to}`)),
        route('POST', '/', () => redirect(new URL('https://example.test/a'), 303)),
      ],
    });
    await http.get('/?to=é%0D%0Aa').expect('Location', '/to/%C3%A9%0D%0Aa').expect(302, '');
    await http.post('/').expect('Location', 'https://example.test/a').expect(303);
  });

  test("throws for a status that is no redirect's, and for Express's order of arguments", () => {
    expect(() => redirect('/a', 200)).toThrow('300 to 399');
    expect(() => redirect(301 as never, '/a' as never)).toThrow('a URL and then a status');
  });
});

test('the log says why an absolute path with ".." is refused', async () => {
  const { http, logs } = await serve({
    controllers: [route('GET', '/', () => file(`${__dirname}/../files/folder.ts`))],
  });
  await http.get('/').expect(403);
  expect(logs.filter(({ level }) => level === 'warn')).toMatchObject([{ message: expect.stringContaining('root') }]);
});
