import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { run, writeFiles } from '../support/outside';
import { appWith, buildAndRun, buildFailure, exporting, printing, quick } from './built-app';
import { controller, snapshot, tramline } from './linked-app';

const paths = { '@/*': ['./src/*'] };

describe.each([
  { kind: 'CommonJS', options: {}, type: undefined, js: '.js' },
  { kind: 'plain CommonJS', options: { module: 'commonjs' }, type: 'commonjs', js: '' },
  { kind: 'ES modules', options: {}, type: 'module', js: '.js' },
  { kind: 'ES modules for a bundler', options: { module: 'esnext' }, type: 'module', js: '' },
])('"paths" in $kind', ({ options, type, js }) => {
  it('holds in every form of import, and in no text that looks like one', async () => {
    const main = `
      import '@/effect${js}';
      import { exact } from 'exact';
      import { first } from '~/first${js}';
      import { second } from '~/second${js}';
      import { special } from '@/special/one${js}';
      import { all, named, space } from '@/deep/barrel${js}';
      // import { lazy } from '@/lazy';
      const text = ["require('@/lazy')", \`import('@/lazy')\`, /import("@.lazy")/.source];
      import('@/lazy${js}').then(({ lazy }) => console.log(exact, first, second, special, all, named, space.all, lazy, ...text));`;
    const many = {
      ...paths,
      '@/special/*': ['./src/b/*'],
      '~/*': ['./src/a/*', './src/b/*'],
      exact: ['./src/a/exact.ts'],
    };
    const files = {
      'src/main.ts': main,
      'src/effect.ts': "console.log('effect');",
      'src/a/exact.ts': exporting('exact'),
      'src/a/first.ts': exporting('first'),
      'src/b/first.ts': "export const first = 'hidden';",
      'src/b/second.ts': exporting('second'),
      'src/b/one.ts': exporting('special'),
      'src/all.ts': exporting('all'),
      'src/lazy.ts': exporting('lazy'),
      'src/deep/barrel.ts': `export * from '@/all${js}'; export { all as named } from '@/all${js}'; export * as space from '@/all${js}';`,
    };
    const root = appWith({ ...options, paths: many }, files, { type });
    expect(await buildAndRun(root)).toBe(
      `effect\nexact first second special all all all lazy require('@/lazy') import('@/lazy') import("@.lazy")`,
    );
    expect(readFileSync(join(root, 'dist/main.js'), 'utf8')).toContain("// import { lazy } from '@/lazy';");
  });

  it('holds at the start of a computed name', async () => {
    const main = `
      const name = 'da.js';
      Promise.all([import(\`@/locales/\${name}\`), import('@/locales/' + name), import(\`@/\${'locales/' + name}\`)])
        .then((all) => console.log(...all.map(({ da }) => da), \`@/locales/\${name}\`));`;
    const root = appWith(
      { ...options, paths },
      { 'src/main.ts': main, 'src/locales/da.ts': exporting('da') },
      { type },
    );
    expect(await buildAndRun(root)).toBe('da da da @/locales/da.js');
  });
});

it.each([
  ['alone', undefined, 'src/users/user'],
  ['with "paths"', { '@users/*': ['src/users/*'] }, '@users/user'],
])('follows "baseUrl" %s, but not to a namesake of a dependency or of a part of Node', async (_, paths, name) => {
  const files = {
    'src/main.ts': `${printing('user', name)} console.log(require('dependency'), typeof require('events'));`,
    'src/users/user.ts': exporting('user'),
    'dependency.js': 'module.exports = "wrong";',
    'events.js': 'module.exports = "wrong";',
    'node_modules/dependency/index.js': 'module.exports = "installed";',
  };
  const manifest = { dependencies: { tramline: '*', dependency: '*' } };
  const root = appWith({ baseUrl: '.', paths, ignoreDeprecations: '6.0' }, files, manifest);
  expect(await buildAndRun(root)).toBe('user\ninstalled function');
});

it.each([
  ['a file', './config/base', 'config/base.json', '../src/*'],
  ['a list', ['./config/loses.json', './config/deep/wins.json'], 'config/deep/wins.json', '../../src/*'],
  ['a package', 'shared', 'node_modules/shared/tsconfig.json', '../../src/*'],
  ['${configDir}', './config/base.json', 'config/base.json', '${configDir}/src/*'],
])('counts "paths" from the config that has it, extended as %s', async (_, parent, file, target) => {
  const root = appWith(
    {},
    {
      'tsconfig.json': { extends: parent, compilerOptions: quick, include: ['src'] },
      'config/loses.json': { compilerOptions: { paths: { '@/*': ['./nowhere/*'] } } },
      [file]: `{ // A comment\n "compilerOptions": { "paths": { "@/*": ["${target}"], /* Another */ }, }, }`,
      'src/main.ts': printing('user', '@/users'),
      'src/users/index.ts': exporting('user'),
    },
  );
  expect(await buildAndRun(root)).toBe('user');
});

it.each([{ sourceMap: true }, { sourceMap: false, inlineSourceMap: true }])('keeps %j right', async (maps) => {
  const line = "console.log(require('@/a').a, require('@/a').a, new Error().stack, new Error().stack);";
  const options = { ...maps, incremental: true, paths: { '@/*': ['./src/a/long/way/down/the/folders/*'] } };
  const root = appWith(options, {
    'src/main.ts': `\n\n${line}`,
    'src/a/long/way/down/the/folders/a.ts': exporting('a'),
  });
  const places = [...(await buildAndRun(root)).matchAll(/main\.ts:(\d+:\d+)/g)].map(([, place]) => place);
  expect(places).toEqual([`3:${line.indexOf('new') + 1}`, `3:${line.lastIndexOf('new') + 1}`]);

  const first = snapshot(join(root, 'dist'));
  await buildAndRun(root);
  expect(snapshot(join(root, 'dist'))).toEqual(first);
});

it('follows a file that has become a folder, though its old output is still there', async () => {
  const main = printing('a', '@/a') + printing('b', './b');
  const root = appWith(
    { paths, incremental: true },
    { 'src/main.ts': main, 'src/a.ts': exporting('a'), 'src/b.ts': exporting('b') },
  );
  expect(await buildAndRun(root)).toBe('a\nb');
  for (const name of ['a', 'b']) {
    rmSync(join(root, `src/${name}.ts`));
    writeFiles(root, { [`src/${name}/index.ts`]: `export const ${name} = 'moved';` });
  }
  expect(await buildAndRun(root)).toBe('moved\nmoved');
});

it('leaves an alias that only gives the types of a package, and refuses one that has nothing but types', async () => {
  const root = appWith(
    { paths: { typed: ['./types/typed.d.ts'], vendor: ['./vendor/lib'] } },
    {
      'src/main.ts': printing('typed', 'typed') + printing('lib', 'vendor'),
      'types/typed.d.ts': 'export const typed: string;',
      'vendor/lib.d.ts': 'export const lib: string;',
      'vendor/lib.js': "exports.lib = 'lib';",
      'node_modules/typed/package.json': {},
      'node_modules/typed/index.js': "exports.typed = 'installed';",
    },
  );
  expect(await buildAndRun(root)).toBe('installed\nlib');
  rmSync(join(root, 'vendor/lib.js'));
  expect(await buildFailure(root)).toMatch(
    /src\/main.ts: "vendor" leads through "paths" to vendor\/lib.d.ts.*import type/,
  );
});

it.each(['commonjs', 'module'])('follows "imports" of a %s package, to sources or to output', async (type) => {
  const imports = {
    '#source/*': './src/*',
    '#typescript': './src/b.ts',
    '#output/*': './dist/*',
    '#both': { types: './src/d.ts', default: './dist/d.js' },
    '#node': 'path',
  };
  const uses = Object.entries({ a: '#source/a.js', b: '#typescript', c: '#output/c.js', d: '#both', sep: '#node' });
  const files = Object.fromEntries([...'abcd'].map((name) => [`src/${name}.ts`, exporting(name)]));
  const main = uses.filter(([name]) => name !== 'sep' || type === 'module').map(([name, from]) => printing(name, from));
  const root = appWith({}, { ...files, 'src/main.ts': main.join('') }, { type, imports });
  expect(await buildAndRun(root)).toMatch(/^a\nb\nc\nd/);
  expect(readFileSync(join(root, 'dist/main.js'), 'utf8')).toMatch(/#output\/c.js[^]*#both/);
});

it('follows "rootDirs" and "moduleSuffixes"', async () => {
  const root = appWith(
    { rootDirs: ['src', 'src/generated'], moduleSuffixes: ['.server', ''] },
    {
      'src/main.ts': printing('made', './made') + printing('side', './side'),
      'src/generated/made.ts': exporting('made'),
      'src/side.server.ts': exporting('side'),
      'src/side.ts': "export const side = 'browser';",
    },
  );
  expect(await buildAndRun(root)).toBe('made\nside');
});

it('follows imports into the output of "references", and says to build them first', async () => {
  const shared = { paths: { '@lib/*': ['./lib/src/*'] } };
  const config = (options: object) => ({ ...quick, noCheck: false, noLib: false, lib: ['es2023'], ...options });
  const root = appWith(
    {},
    {
      'base.json': { compilerOptions: shared },
      'lib/tsconfig.json': { extends: '../base.json', compilerOptions: config({ composite: true }), include: ['src'] },
      'lib/src/a.ts': "export { a } from '@lib/inner';",
      'lib/src/inner.ts': exporting('a'),
      'lib/src/b.ts': exporting('b'),
      'tsconfig.json': {
        extends: './base.json',
        compilerOptions: config({}),
        include: ['src'],
        references: [{ path: 'lib' }],
      },
      'src/main.ts': `declare const console: any; ${printing('a', '@lib/a')} ${printing('b', '../lib/src/b')}`,
    },
  );
  expect(await buildFailure(root)).toContain('Build the projects in "references" first');
  await run(root, process.execPath, ['node_modules/typescript/bin/tsc', '--build', 'lib']);
  expect(await buildAndRun(root)).toBe('a\nb');
}, 90_000);

it('inspects an app with aliases and templates as it builds it', async () => {
  const files = {
    'src/app.ts': `
      import { Cats } from '@/cats';
      require('node:fs').readFileSync(__dirname + '/schema.graphql');
      export default { controllers: [Cats] };`,
    'src/cats.ts': controller('Cats'),
    'src/schema.graphql': '',
  };
  expect((await tramline(appWith({ paths }, files), ['routes'])).stdout).toMatch(/GET +\/cats +Cats.list/);
});
