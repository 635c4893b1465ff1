import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, emptyFolder, run, startServer } from '../support/outside';

test('`npm start` on a fresh clone says what it does, installs only what it needs, and serves', async () => {
  const clone = join(emptyFolder(), 'a clone');
  const files = (await run(checkout, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'])).split(
    '\0',
  );
  for (const file of files.filter((each) => each && !each.startsWith('test/') && existsSync(join(checkout, each)))) {
    cpSync(join(checkout, file), join(clone, file));
  }

  const { url, output } = await startServer(clone, 'npm', ['start']);
  expect((await fetch(`${url}/users/1/posts`)).status).toBe(200);
  expect(output()).toMatch(/Installing .*…[^]*Building…/);
  expect(output()).not.toMatch(/NOT_VERIFIED/);
  const installed = readdirSync(join(clone, 'node_modules'));
  expect(installed.filter((name) => ['typescript', 'jest', 'eslint', 'lerna', 'express'].includes(name))).toEqual([
    'typescript',
  ]);
  expect(await run(clone, 'npm', ['run', 'prestart'])).not.toMatch(/added \d+ packages/);
});
