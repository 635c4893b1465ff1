import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../support/outside';
import { appWith } from './built-app';
import { link, snapshot, tramline } from './linked-app';

const holding = (text: string, names: string[]) => Object.fromEntries(names.map((name) => [`src/${name}`, text]));

async function build(root: string) {
  const { status, stderr } = await tramline(root, ['build']);
  expect(status).toBe(0);
  return { stderr, output: snapshot(join(root, 'dist')) };
}

it('copies what the compiler does not write, but no tests and no secrets', async () => {
  const assets = [
    'views/tests/list.ejs',
    'public/page.js',
    'public/.well-known/security.txt',
    'api.spec.yaml',
    'da.json',
  ];
  const tests = ['a.test.js', 'a.spec.mjs', '__tests__/a.json', '__snapshots__/a.snap', 'test/a.json', 'types.d.ts'];
  const secrets = ['.env', '.env.local', 'production.env', 'tls/server.key', 'tls/server.pem', 'secrets.json'];
  const root = appWith(
    {},
    {
      ...holding('// asset', assets),
      ...holding('// left out', [...tests, ...secrets, '.DS_Store', 'app.js', 'old.controller.js']),
      'src/account.json': { key: '-----BEGIN PRIVATE KEY----- left out' },
      'src/tls/authority.pem': '-----BEGIN CERTIFICATE-----',
      'shared/mail.hbs': 'linked',
    },
  );
  link(join(root, 'shared'), join(root, 'src/mail'));
  link(root, join(root, 'src/up'));

  const { output, stderr } = await build(root);
  expect(Object.keys(output).filter((name) => output[name] === '// asset')).toEqual(assets.sort());
  expect(Object.keys(output).filter((name) => /left out/.test(output[name]) || name.startsWith('up'))).toEqual([]);
  expect(output).toMatchObject({ 'mail/mail.hbs': 'linked', 'tls/authority.pem': '-----BEGIN CERTIFICATE-----' });
  const told = [...stderr.matchAll(/warning: src\/(\S+) is not copied/g)].map(([, name]) => name);
  expect(told.sort()).toEqual([...secrets, 'account.json', 'old.controller.js'].sort());
});

it("keeps the copies fresh, removes them with their sources, and leaves other tools' files", async () => {
  const root = appWith(
    { incremental: true, resolveJsonModule: true },
    {
      ...holding('1', ['kept.sql', 'gone/page.ejs', 'site.css', 'data.json', 'port.js']),
      'src/main.ts': "import './data.json';",
    },
  );
  writeFiles(root, { 'dist/site.css': 'minified', 'dist/mine.txt': 'mine' });
  expect((await build(root)).output).toMatchObject({ 'kept.sql': '1', 'gone/page.ejs': '1', 'port.js': '1' });

  for (const name of ['gone', 'data.json', 'port.js']) rmSync(join(root, 'src', name), { recursive: true });
  writeFiles(root, { 'src/kept.sql': '2', 'src/main.ts': '', 'src/port.ts': 'export const ported = 1;' });
  expect((await build(root)).output).toMatchObject({ 'kept.sql': '2', 'site.css': 'minified', 'mine.txt': 'mine' });
  expect(['gone', 'data.json'].filter((name) => existsSync(join(root, 'dist', name)))).toEqual([]);
  expect(readFileSync(join(root, 'dist/port.js'), 'utf8')).toContain('ported');
});

it('copies only from src when "rootDir" is the whole app', async () => {
  const root = appWith({ rootDir: '.', sourceMap: false }, { 'src/page.ejs': '', 'uploads/photo.png': '' });
  expect(Object.keys((await build(root)).output)).toEqual(['.tramline-assets', 'src', 'src/app.js', 'src/page.ejs']);
});
