import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { checkout } from '../support/outside';
import { appWith, buildAndRun, buildFailure, exporting, printing, quick } from './built-app';
import { controller, link, tramline } from './linked-app';

const plain = { 'src/main.ts': printing('a', './a'), 'src/a.ts': exporting('a') };

it.each([
  { incremental: true },
  { composite: true },
  { incremental: true, tsBuildInfoFile: '.cache/build' },
  { incremental: true, rootDir: '.' },
])(
  'writes again what was deleted from the output, under %j',
  async (options) => {
    const root = appWith(options, plain);
    const folder = 'rootDir' in options ? 'dist/src' : 'dist';
    for (const deleted of ['dist', 'dist', `${folder}/a.js`]) {
      rmSync(join(root, deleted), { recursive: true, force: true });
      expect(await buildAndRun(root, `${folder}/main.js`)).toBe('a');
    }
  },
  90_000,
);

describe('a config for a bundler', () => {
  const files = {
    'src/main.ts': `
      ${printing('a', './a')} ${printing('b', './folder')}
      import deep from 'old/deep';
      import data from './data.json';
      console.log(deep, data.c, (await import('./data.json')).default.c, (await import('./a')).a);`,
    'src/a.ts': exporting('a'),
    'src/folder/index.ts': "export { b } from './b';",
    'src/folder/b.ts': "import { a } from '../a'; export const b = a + 'b';",
    'src/data.json': { c: 'c' },
    'node_modules/old/package.json': {},
    'node_modules/old/deep.js': "module.exports = 'deep';",
  };

  it.each([
    ['esnext', 'module'],
    ['preserve', 'module'],
    ['es2022', undefined],
  ])('runs with "module": %j in a package of type %j', async (module, type) => {
    const root = appWith({ module, moduleResolution: 'bundler', resolveJsonModule: true }, files, { type });
    expect(await buildAndRun(root)).toBe('a\nab\ndeep c c a');
  });

  it('is scanned for controllers', async () => {
    const app = "import { scan } from 'tramline'; export default { controllers: [scan(import.meta.dirname)] };";
    const sources = { ...plain, 'src/app.ts': app, 'src/cats.controller.ts': `import './a'; ${controller('Cats')}` };
    expect((await tramline(appWith({ module: 'esnext' }, sources), ['routes'])).stdout).toContain('Cats.list');
  });

  it('cannot take names from JSON', async () => {
    const root = appWith(
      { module: 'esnext' },
      { ...files, 'src/main.ts': printing('c', './data.json') },
      { type: 'module' },
    );
    expect(await buildFailure(root)).toMatch(/src\/main.ts: ".\/data.json" is JSON.*default export/);
  });
});

it.each([
  ['esnext', 'commonjs', /"module": "esnext" writes ES modules, but .*"type": "commonjs".*"nodenext"/],
  ['preserve', undefined, /src\/main.ts: "module": "preserve" .* __dirname is not defined.*"nodenext"/],
  ['commonjs', 'module', /"module": "commonjs" writes CommonJS, but .*"type": "module".*"nodenext"/],
])('refuses "module": %j in a package of type %j, once, and so does check', async (module, type, message) => {
  const root = appWith(
    { module },
    { ...plain, 'src/main.ts': `${plain['src/main.ts']} console.log(__dirname);` },
    { type },
  );
  const printed = await buildFailure(root);
  expect(printed).toMatch(message);
  expect(printed.match(/nodenext/g)).toHaveLength(1);
  expect(await tramline(root, ['check'])).toMatchObject({ status: 1, stderr: printed });
});

it.each([
  [{ noEmit: true }, '"noEmit": false'],
  [{ emitDeclarationOnly: true, declaration: true }, '"emitDeclarationOnly": false'],
  [{ outDir: undefined }, 'an "outDir"'],
  [{ allowImportingTsExtensions: true, noEmit: true }, '"rewriteRelativeImportExtensions": true'],
  [{ importHelpers: true }, '"importHelpers": false, or else "npm install tslib"'],
  [{ noEmitHelpers: true }, '"noEmitHelpers": false'],
])('refuses %j', async (options, fix) => {
  expect(await buildFailure(appWith(options, plain))).toContain(fix);
});

it('refuses a config that only lists "references"', async () => {
  const root = appWith(
    {},
    { 'tsconfig.json': { compilerOptions: quick, files: [], references: [{ path: './app.json' }] }, 'app.json': {} },
  );
  expect(await buildFailure(root)).toMatch(/"references" and no sources. --project/);
});

it('runs with "importHelpers", and warns while tslib is no dependency', async () => {
  const root = appWith(
    { importHelpers: true },
    { ...plain, 'src/main.ts': "import * as all from './a'; console.log(all.a);" },
  );
  link(join(checkout, 'node_modules/tslib'), join(root, 'node_modules/tslib'));
  expect((await tramline(root, ['build'])).stderr).toMatch(/warning: .*"importHelpers".*npm install/);
  expect(await buildAndRun(root)).toBe('a');
});

it('runs with imports that end in .ts', async () => {
  const options = { allowImportingTsExtensions: true, rewriteRelativeImportExtensions: true };
  const root = appWith(options, { ...plain, 'src/main.ts': printing('a', './a.ts') }, { type: 'module' });
  expect(await buildAndRun(root)).toBe('a');
});

it.each([true, false])('runs with JavaScript and JSON among the sources, with "allowJs": %j', async (allowJs) => {
  const root = appWith(
    { allowJs, resolveJsonModule: true, outDir: 'build/server', paths: { '@/*': ['./src/*'] } },
    {
      'src/main.ts':
        printing('old', '@/old') + printing('data', '@/data.json') + printing('version', '../package.json'),
      'src/old.js': "exports.old = require('./older.cjs');",
      'src/older.cjs': "module.exports = 'old';",
      'src/data.json': { data: 'data' },
    },
  );
  expect(await buildAndRun(root, 'build/server/main.js')).toBe('old\ndata\n1.2.3');
});

it('refuses a require() that "module": "preserve" leaves in an ES module', async () => {
  const files = { ...plain, 'src/main.ts': "import all = require('./a'); console.log(all.a);" };
  const root = appWith({ module: 'preserve' }, files, { type: 'module' });
  expect(await buildFailure(root)).toMatch(/"module": "preserve" leaves CommonJS's "require".*"nodenext"/);
});

it('only warns of a require() of an excluded source, which may never run', async () => {
  const root = appWith(
    {},
    {
      'tsconfig.json': { compilerOptions: quick, include: ['src'], exclude: ['src/mocks.ts'] },
      'src/main.ts': "if (process.env.MOCKS) require('./mocks');",
      'src/mocks.ts': '',
    },
  );
  const stderr = expect.stringMatching(/warning: src\/main.ts: ".\/mocks" .* not compiled.*"exclude"/);
  expect(await tramline(root, ['build'])).toMatchObject({ status: 0, stderr });
});

describe('sources outside src', () => {
  const files = (rootDir: string) => ({
    'tsconfig.json': { compilerOptions: { ...quick, noCheck: rootDir === '.', rootDir }, include: ['src', 'shared'] },
    'src/main.ts': printing('a', '../shared/a'),
    'shared/a.ts': exporting('a'),
  });

  it('are refused outside "rootDir", without a list of all that the compiler read', async () => {
    const printed = await buildFailure(appWith({}, files('src')));
    expect(printed).toMatch(/shared\/a.ts' is not under 'rootDir'/);
    expect(printed).not.toContain('lib.es5.d.ts');
  });

  it('move the output, and a start script that has not followed is told', async () => {
    const root = appWith({}, files('.'), { scripts: { start: 'node dist/main' } });
    expect((await tramline(root, ['build'])).stderr).toMatch(
      /"npm start" runs dist\/main, .*"rootDir".* dist\/src\/main.js/,
    );
    expect(await buildAndRun(root, 'dist/src/main.js')).toBe('a');
  });
});
