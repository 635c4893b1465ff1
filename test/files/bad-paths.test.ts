import { promises as fs, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { file, mount, route, serveStatic, type AppOptions, type Context, type HttpResponse } from 'tramline';
import { rawRequest, serve } from '../support/serve';
import { folderWith } from './folder';

const outer = folderWith({
  'secret.txt': 'SECRET',
  'public-not/secret.txt': 'SECRET',
  'public/a.txt': 'open',
  'public/.env': 'SECRET',
  'public/.git/config': 'SECRET',
  'public/staff/index.html': 'staff page',
  'public/staff/pay.txt': 'pay',
});
const root = join(outer, 'public');
symlinkSync(join(outer, 'secret.txt'), join(root, 'out.txt'));
symlinkSync(join(outer, 'public-not'), join(root, 'out'));
symlinkSync('loop', join(root, 'loop'));
symlinkSync('a.txt', join(root, 'in.txt'));

const NAMES = ['../secret.txt', 'staff/../../secret.txt', '..\\secret.txt', '../public-not/secret.txt', '.env'].concat([
  '.git/config',
  'a.txt\0',
  join(outer, 'secret.txt'),
  'x'.repeat(5000),
]);
const LINKS = ['out.txt', 'out/secret.txt', 'loop'];

function expectRefusal(target: string, { status, body }: { status: number; body: string }) {
  expect([target, String(status)[0]]).toEqual([target, '4']);
  expect(body).not.toMatch(/SECRET|tramline-/);
}

test('no path leaves a static root or reaches a dotfile', async () => {
  const { port, http, logs } = await serve({ controllers: [serveStatic('/', { root })] });
  const spellings = [...NAMES, ...LINKS].flatMap((name) => [encodeURI(name), encodeURIComponent(name)]);
  for (const name of [...spellings, '%2e%2e/secret.txt', '%252e%252e/secret.txt', '%2Eenv', '%zz', '/a.txt']) {
    expectRefusal(name, await rawRequest(port, `/${name}`));
  }
  await http.get('/in.txt').expect(200, 'open');
  expect(logs).toEqual([]);
});

test.each<[string, (name: string, res: HttpResponse, folder: string) => unknown, string[]]>([
  ['file()', (name, _res, root) => file(name, { root, download: true }), [...NAMES, ...LINKS, '']],
  ['res.sendFile', (name, res, root) => res.sendFile(name, { root }), NAMES],
  ['res.download', (name, res, root) => res.download(name, { root }), NAMES],
])('a download by %s from a folder chosen at run time cannot leave it', async (_, send, names) => {
  const handler = ({ params, query, res }: Context) => send(query.name as string, res, join(outer, params.folder!));
  const { port, http, logs } = await serve({ controllers: [route('GET', '/:folder', handler)] });
  await http.get('/public?name=a.txt').expect(200, 'open');
  for (const name of names) expectRefusal(name, await rawRequest(port, `/public?name=${encodeURIComponent(name)}`));
  expect(logs).toEqual([]);
});

describe("a folder's index is no way round what covers its full URL", () => {
  const hasKey = ({ req }: Pick<Context, 'req'>) => req.get('x-key') === 'yes';
  const lock = (req: Context['req'], res: HttpResponse, next: () => void) =>
    hasKey({ req }) ? next() : res.sendStatus(403);
  const open = serveStatic('/', { root });
  const page = () => file('staff/index.html', { root });

  test.each<[string, AppOptions]>([
    ['a mount', { middleware: [mount('/staff/index.html', lock)], controllers: [open] }],
    ['a mount among the routes', { controllers: [open, mount('/staff/index.html', lock)] }],
    ['a guard', { controllers: [open, route('GET', '/staff/:name', page, { guards: [hasKey] })] }],
    ['middleware', { controllers: [open, route('GET', '/staff/index.html', page, { middleware: [lock] })] }],
  ])('%s', async (_, options) => {
    const { http } = await serve(options);
    await http.get('/staff/').expect(403);
    await http.get('/staff/').set('x-key', 'yes').expect(200, 'staff page');
  });

  test('but a route that guards nothing does not take it over', async () => {
    const { http } = await serve({ controllers: [open, route('GET', '/staff/:name', () => 'a person')] });
    await http.get('/staff/').expect(200, 'staff page');
  });
});

describe('on a file system that ignores case', () => {
  afterEach(() => void jest.restoreAllMocks());

  test.each([
    ['corrects it in realpath, as on macOS', true],
    ['does not, as on a Linux mount', false],
  ])('and %s, only the exact name is found', async (_, corrects) => {
    const { realpath, stat, readdir } = fs;
    const fold = (path: unknown) => root + String(path).slice(root.length).toLowerCase();
    const folded = {
      realpath: (path: string) => realpath(fold(path)).then((real) => (corrects ? real : path)),
      stat: jest.fn((path: string) => stat(fold(path))),
      readdir: (path: string) => readdir(fold(path)),
    };
    for (const name of ['realpath', 'stat', 'readdir'] as const) {
      jest.spyOn(fs, name).mockImplementation(folded[name] as never);
    }
    const { http } = await serve({ controllers: [serveStatic('/', { root })] });

    await http.get('/staff/pay.txt').expect(200, 'pay');
    // A redirect would show that the folder was found, whatever the real disk says to the read that follows.
    await http.get('/staff').expect(301);
    await http.get('/STAFF').expect(404);
    await http.get('/Staff').expect(404);
    expect(folded.stat).toHaveBeenCalled();
  });
});
