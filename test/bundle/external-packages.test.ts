import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, run } from '../support/outside';
import { appWith, bundleOf } from './bundled-app';

const library = (name: string, code: string, manifest: object = {}) => ({
  [`node_modules/${name}/package.json`]: { name, version: '1.0.0', ...manifest },
  [`node_modules/${name}/index.js`]: code,
});

test('native and named packages stay external, and all others go in', async () => {
  const root = appWith(
    {
      ...library('addon', 'module.exports = "addon"'),
      'node_modules/addon/build/Release/addon.node': '',
      ...library('@scope/named', '', { exports: { './part': './part.js' } }),
      'node_modules/@scope/named/part.js': 'module.exports = "named"',
      ...library('by-name', ''),
      ...library('flexible', 'module.exports = (driver) => driver ? require("absent-driver") : "flexible"'),
      ...library('modern', 'export default import.meta.url.startsWith("file:")', { type: 'module' }),
      ...library('reader', 'module.exports = () => require("fs").readFileSync(__dirname + "/data")'),
      'src/main.ts': `
        export const entities = [__dirname + '/**/*.entity.{js,ts}'];
        require('reader');
        const swc = require('@swc/core').transformSync('1').code.trim();
        console.log(require('addon'), require('@scope/named/part'), require('flexible')(), require('modern').default, swc);`,
    },
    ['@swc/core'],
  );
  const { folder, stdout, stderr } = await bundleOf(root, '--external', '@scope/named', 'by-name');
  expect(stdout).toContain('Left external: @scope/named, @swc/core, addon, by-name. Install them');
  expect(stderr).toContain('src/main.ts looks for files by the pattern "/**/*.entity.{js,ts}"');
  expect(stderr).toContain('which the bundle does not have: reader.');
  expect(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).dependencies).toEqual({
    '@scope/named': '1.0.0',
    '@swc/core': require('@swc/core/package.json').version,
    addon: '1.0.0',
    'by-name': '1.0.0',
  });

  expect((await attempt(folder, process.execPath, ['main.cjs'])).stderr).toContain("Cannot find module '@swc/core'");
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  expect(await run(folder, process.execPath, ['main.cjs'])).toBe('addon named flexible true 1;\n');
}, 180_000);

test.each(['esm', 'cjs'])(
  "an ES module's own require is followed, in a bundle of the format %s",
  async (format) => {
    const main = `
    import { createRequire } from 'node:module';
    import other = require('other');
    const require = createRequire(import.meta.url);
    console.log(require('plain'), other, require('../package.json').type, typeof require.resolve);`;
    const libraries = { ...library('plain', 'module.exports = 1'), ...library('other', 'module.exports = 2') };
    const root = appWith({ ...libraries, 'src/main.ts': main }, [], { type: 'module' });
    const { folder, stderr } = await bundleOf(root, '--format', format);
    expect(stderr).not.toContain('warning');
    expect(await run(folder, process.execPath, [format === 'esm' ? 'main.mjs' : 'main.cjs'])).toBe(
      '1 2 module function\n',
    );
  },
  180_000,
);

test('a module that the bundler cannot see is told of, and a local package is copied', async () => {
  const root = appWith(
    {
      ...library('local', ''),
      'vendor/local.tgz': '',
      'src/main.ts': "import 'local'; import './named.js'; export const load = (name: string) => import(name);",
      'src/named.ts':
        "import { createRequire } from 'node:module'; const load = createRequire(import.meta.url); load('pg');",
    },
    [],
    { type: 'module', dependencies: { tramline: '*', local: 'file:vendor/local.tgz' } },
  );
  const { folder, stderr } = await bundleOf(root, '--external', 'local');
  expect(stderr.match(/\S+(?= loads a module in a way)/g)?.sort()).toEqual(['src/main.ts', 'src/named.ts']);
  expect(readdirSync(join(folder, 'vendor'))).toEqual(['local.tgz']);
}, 180_000);
