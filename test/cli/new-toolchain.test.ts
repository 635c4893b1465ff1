import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, checkout, emptyFolder, writeFiles } from '../support/outside';
import { refusal, snapshot, tramline } from './linked-app';

const FROM = ['--from', 'npm:@acme/tramline'];
const read = (root: string, file: string) => readFileSync(join(root, file), 'utf8');
const ranBy = (name: string) => ({ npm_config_user_agent: `${name}/1.0.0 npm/? node/? linux x64` });

it.each([
  { agent: 'pnpm', flags: [], install: 'pnpm install', dev: 'pnpm dev' },
  { agent: 'bun', flags: ['--test', 'vitest'], install: 'bun install', dev: 'bun run dev' },
  { agent: 'bun', flags: ['--package-manager', 'npm'], install: 'npm install', dev: 'npm run dev' },
])('names $install when $agent ran it with $flags', async ({ agent, flags, install, dev }) => {
  const folder = emptyFolder();
  const { stdout, stderr } = await tramline(folder, ['new', 'shop', '--no-install', ...FROM, ...flags], ranBy(agent));
  expect(stderr).toBe('');
  expect(stdout).toContain(`\n  ${install}\n  ${dev}\n`);
  const readme = read(folder, 'shop/README.md');
  expect(readme).toContain(`\n${install}\n${dev} `);
  expect(/\bnp[mx] /.test(readme)).toBe(install === 'npm install');
  expect(existsSync(join(folder, 'shop/pnpm-workspace.yaml'))).toBe(install === 'pnpm install');
});

it('says so when it sets an app up for npm in place of another package manager', async () => {
  const { stdout, stderr } = await tramline(emptyFolder(), ['new', 'shop', '--no-install', ...FROM], ranBy('yarn'));
  expect(stderr).toContain('The app is set up for npm, not yarn');
  expect(stdout).toContain('npm run dev');
});

it('writes an app for Vitest as Prettier would, with nothing of Jest, also in what is generated', async () => {
  const folder = emptyFolder();
  await tramline(folder, ['new', 'shop', '--no-install', '--test=vitest', '--package-manager=pnpm', ...FROM]);
  const { stderr } = await tramline(join(folder, 'shop'), ['generate', 'resource', 'post', '--parent=user']);
  expect(stderr).toContain('tramline.gen.ts is stale until the next "dev", "build" or "tramline types"');

  expect(read(folder, 'shop/src/posts/posts.test.ts')).toContain("from 'vitest'");
  expect(JSON.stringify(snapshot(folder))).not.toMatch(/jest/i);
  const prettier = [join(checkout, 'node_modules/prettier/bin/prettier.cjs'), '--check', '.'];
  expect(await attempt(folder, process.execPath, prettier)).toMatchObject({ status: 0, stderr: '' });
});

it("takes back another package manager's lockfile when its install fails", async () => {
  const [folder, tools] = [emptyFolder(), emptyFolder()];
  writeFiles(tools, { bun: '#!/bin/sh\necho new > bun.lock; echo disk full; exit 1' });
  chmodSync(join(tools, 'bun'), 0o755);
  writeFiles(folder, { 'shop/bun.lock': 'old' });
  const before = snapshot(folder);

  const { stderr } = await tramline(folder, ['new', 'shop', '--force', ...FROM], { ...ranBy('bun'), PATH: tools });
  expect(stderr).toMatch(/"bun install" failed, so the app was not created\.\s+disk full/);
  expect(snapshot(folder)).toEqual(before);
});

it.each([
  ['--test=mocha', 'Allowed choices are jest, vitest'],
  ['--package-manager=yarn', 'Allowed choices are npm, pnpm, bun'],
  ['--package-manager=pnpm', 'pnpm is not on the PATH'],
])('refuses %s', async (flag, message) => {
  const folder = emptyFolder();
  expect(await tramline(folder, ['new', 'shop', flag], { PATH: emptyFolder() })).toEqual(refusal(message));
  expect(snapshot(folder)).toEqual({});
});

it("names the app's own package manager where a package is missing", async () => {
  const root = emptyFolder();
  writeFiles(root, { 'package.json': { dependencies: { tramline: '*' } }, 'tsconfig.json': {}, 'pnpm-lock.yaml': '' });
  expect(await tramline(root, ['build'])).toEqual(refusal('Run "pnpm install"'));
});
