import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, emptyFolder, run, writeFiles } from '../support/outside';
import { bin, refusal, tramline } from './linked-app';

it('lists its commands without loading the framework or any of them', async () => {
  const folder = emptyFolder();
  writeFiles(folder, { 'spy.js': "process.on('exit', () => console.log(Object.keys(require.cache).join('\\n')));" });
  const output = await run(folder, process.execPath, ['--require', './spy.js', bin, '--help']);

  for (const name of ['new', 'generate|g', 'dev', 'build', 'routes', 'explain', 'check', 'openapi']) {
    expect(output).toContain(`\n  ${name} `);
  }
  expect(output).toContain('program.js');
  expect(output).not.toMatch(/packages\/(core|http|openapi)|dist\/(new|dev|compiler|inspect)\/|pluralize/);
});

it('prints the version of the package', async () => {
  const { version } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
  expect((await tramline(emptyFolder(), ['--version'])).stdout).toBe(`${version}\n`);
});

it('suggests the nearest command', async () => {
  expect(await tramline(emptyFolder(), ['rotes'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Did you mean routes?'),
  });
});

it('fails on a missing argument instead of asking for it', async () => {
  expect(await tramline(emptyFolder(), ['new'])).toEqual(refusal("missing required argument 'name'"));
});

it.each(['generate guard admin', 'routes', 'explain GET /', 'check', 'openapi', 'dev', 'build'])(
  'refuses "%s" in a folder that is no app',
  async (line) => {
    expect(await tramline(emptyFolder(), line.split(' '))).toEqual(refusal('is not a Tramline app'));
  },
);

it.each([
  [{ name: 'other' }, 'does not depend on tramline'],
  ['{ "name": ', 'is not valid JSON'],
  [{ dependencies: { tramline: 'file:x.tgz' } }, 'Run "npm install"'],
])('says what is wrong with the package %j', async (manifest, message) => {
  const folder = emptyFolder();
  writeFiles(folder, { 'package.json': manifest, 'tsconfig.json': {} });
  expect(await tramline(folder, ['routes'])).toEqual(refusal(message));
});

it("hands over to the app's own copy, from any folder of the app", async () => {
  const root = emptyFolder();
  writeFiles(root, {
    'package.json': {},
    'src/app.ts': '',
    'node_modules/tramline/package.json': { name: 'tramline', bin: { tramline: 'own.js' } },
    'node_modules/tramline/own.js': 'console.log(process.argv.slice(2).join("|")); process.exitCode = 3;',
  });
  expect(await tramline(join(root, 'src'), ['routes', '--newer', 'a b'])).toEqual({
    status: 3,
    stdout: 'routes|--newer|a b\n',
    stderr: '',
  });
});
