import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, checkout, emptyFolder, run, userEnv, writeFiles } from '../support/outside';
import { until } from '../support/serve';
import { bin, refusal, snapshot, tramline } from './linked-app';

const FROM = ['--from', 'github:acme/tramline'];
const manifestOf = (root: string) => JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** An environment whose `npm` leaves what an install leaves, and then runs `ending`. */
function withFakeNpm(ending: string) {
  const folder = emptyFolder();
  const script = `#!${process.execPath}
    require('fs').mkdirSync('node_modules/part', { recursive: true });
    require('fs').writeFileSync('package-lock.json', process.argv.slice(2).join(' '));
    ${ending}`;
  writeFiles(folder, { npm: script });
  chmodSync(join(folder, 'npm'), 0o755);
  return { PATH: folder };
}

it('writes an app that depends on a tarball of the running copy', async () => {
  const folder = emptyFolder();
  const { status, stdout, stderr } = await tramline(folder, ['new', 'My Shop', '--no-install']);
  expect({ status, stderr }).toEqual({ status: 0, stderr: 'Packing Tramline…\n' });
  expect(stdout).toContain('  cd "My Shop"\n  npm install\n  npm run dev');

  const root = join(folder, 'My Shop');
  const { name, type, scripts, dependencies, scarfSettings } = manifestOf(root);
  expect({ name, type, scarfSettings }).toEqual({
    name: 'my-shop',
    type: 'commonjs',
    scarfSettings: { enabled: false },
  });
  expect(Object.keys(scripts)).toEqual(['dev', 'build', 'start', 'test']);
  expect(Object.keys(snapshot(root))).toEqual(expect.arrayContaining(['.gitignore', 'README.md', 'src/main.ts']));
  expect(existsSync(join(root, 'node_modules'))).toBe(false);

  expect(dependencies.tramline).toMatch(/^file:vendor\/tramline-.*\.tgz$/);
  const packed = await run(root, 'tar', ['-tzf', dependencies.tramline.slice('file:'.length)]);
  expect(packed).toContain('package/node_modules/@tramline/http/dist/bundle.js');
  expect(packed).toContain('package/node_modules/@tramline/cli/templates/app/.gitignore.tpl');
  expect(packed).not.toMatch(/\.map$|\.tsbuildinfo$|^package\/src/m);
});

it('writes both module types as Prettier would', async () => {
  const folder = emptyFolder();
  await tramline(folder, ['new', 'cjs', '--no-install', ...FROM]);
  await tramline(folder, ['new', 'esm', '--no-install', '--esm', ...FROM]);

  expect(manifestOf(join(folder, 'esm'))).toMatchObject({ type: 'module', dependencies: { tramline: FROM[1] } });
  expect(existsSync(join(folder, 'esm/vendor'))).toBe(false);
  const prettier = [join(checkout, 'node_modules/prettier/bin/prettier.cjs'), '--check', '.'];
  expect(await attempt(folder, process.execPath, prettier)).toMatchObject({ status: 0, stderr: '' });
});

it('installs, with no audit to tell a registry of the name tramline', async () => {
  const folder = emptyFolder();
  const { status, stderr } = await tramline(folder, ['new', 'shop', ...FROM], withFakeNpm(''));
  expect({ status, stderr }).toEqual({ status: 0, stderr: 'Installing dependencies…\n' });
  expect(readFileSync(join(folder, 'shop/package-lock.json'), 'utf8')).toMatch(/^install .*--no-audit/);
});

it.each([
  ['a new folder', ['deep/down/shop']],
  ['a folder with files', ['mine', '--force']],
])('leaves %s as it was when the install fails', async (_, args) => {
  const folder = emptyFolder();
  writeFiles(folder, { 'mine/package.json': 'old', 'mine/package-lock.json': 'old', 'mine/notes.txt': 'kept' });
  const before = snapshot(folder);
  const failing = withFakeNpm('console.error("disk full"); process.exit(1);');

  const { status, stderr } = await tramline(folder, ['new', ...args, ...FROM], failing);
  expect(status).toBe(1);
  expect(stderr).toMatch(/"npm install" failed, so the app was not created\.\s+disk full/);
  expect(snapshot(folder)).toEqual(before);
});

it('leaves nothing when it is interrupted', async () => {
  const folder = emptyFolder();
  const env = userEnv(withFakeNpm('setTimeout(() => {}, 20_000);'));
  const command = spawn(process.execPath, [bin, 'new', 'shop', ...FROM], { cwd: folder, env });
  await until(() => existsSync(join(folder, 'shop/package-lock.json')));
  command.kill('SIGINT');

  expect(await once(command, 'exit')).toEqual([1, null]);
  expect(snapshot(folder)).toEqual({});
});

it('keeps other files when it overwrites with --force', async () => {
  const folder = emptyFolder();
  writeFiles(folder, { 'shop/package.json': 'old', 'shop/notes.txt': 'kept' });
  await tramline(folder, ['new', 'shop', '--force', '--no-install', ...FROM]);
  expect(snapshot(folder)).toMatchObject({
    'shop/notes.txt': 'kept',
    'shop/package.json': expect.stringMatching(/^{/),
  });
});

it.each([
  [['taken'], 'taken is not empty'],
  [['taken/file.txt'], 'is not a folder'],
  [['taken/file.txt/shop', ...FROM], 'not a directory'],
  [["it's"], 'cannot name an app'],
  [[''], 'cannot name an app'],
  [['tramline'], 'cannot be named tramline'],
  [['shop', '--from', 'latest'], 'would ask a registry'],
  [['shop', '--from', './missing.tgz'], 'which is not there'],
])('refuses %j', async (args, message) => {
  const folder = emptyFolder();
  writeFiles(folder, { 'taken/file.txt': 'mine' });
  const before = snapshot(folder);
  expect(await tramline(folder, ['new', ...args, '--no-install'])).toEqual(refusal(message));
  expect(snapshot(folder)).toEqual(before);
});
