// The app is compiled by tsc, for its decorator metadata, and then bundled by the user's own tool.
import { buildSync } from 'esbuild';
import { cpSync, readdirSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { link, tramline } from '../cli/linked-app';
import { attempt, checkout, run, startServer, writeFiles } from '../support/outside';
import { appWith, ask, deploy } from './bundled-app';

const manifest = require(join(checkout, 'package.json'));
/** An app that imports `tramline/nest` or `tramline/otel` cannot run without its library, so a bundler may refuse it. */
const ENTRIES = Object.keys(manifest.exports)
  .filter((name) => !/package\.json|nest|otel/.test(name))
  .map((name) => join('tramline', name));

let root: string;

beforeAll(async () => {
  root = appWith(
    {
      'src/pets.controller.ts': `
      import { MinLength } from 'class-validator';
      import { Body, Controller, Get, Post, view } from 'tramline';
      export class Pet { @MinLength(2) name!: string; }
      @Controller('/pets') export class Pets {
        @Post() add(@Body() pet: Pet) { return pet; }
        @Get() page() { return view('pets'); }
      }`,
      'src/main.ts': `
      ${ENTRIES.map((name) => `import '${name}';`).join('\n')}
      import ejs from 'ejs';
      import { createApp, scan } from 'tramline';
      import { openapi } from 'tramline/openapi';
      import { Pets } from './pets.controller.js';
      const byName = process.argv.includes('--by-name');
      createApp({
        controllers: [process.argv.includes('--scan') ? scan('.') : Pets, openapi({ title: 'Pets', version: '1' })],
        views: { root: '.', engine: 'ejs', engines: byName ? {} : { ejs: ejs.renderFile } },
      }).then((app) => app.listen(0)).then(console.log, (error) => { console.error(error.message); process.exit(1); });`,
    },
    ['class-validator', 'ejs'],
    { type: 'module' },
  );
  expect(await tramline(root, ['build'])).toMatchObject({ status: 0 });
  installWithoutPeers();
}, 180_000);

/** Through a link, the framework would find every optional peer in the checkout. */
function installWithoutPeers() {
  const folder = join(root, 'node_modules/tramline');
  unlinkSync(folder);
  for (const name of ['dist', 'package.json']) cpSync(join(checkout, name), join(folder, name), { recursive: true });
  for (const name of readdirSync(join(checkout, 'packages'))) {
    const filter = (file: string) => !/\/(src|templates)$|\.(map|ts)$/.test(file);
    cpSync(join(checkout, 'packages', name), join(folder, 'node_modules/@tramline', name), { recursive: true, filter });
  }
  for (const name of Object.keys(manifest.dependencies).filter((each) => !each.startsWith('@tramline/'))) {
    link(join(checkout, 'node_modules', name), join(folder, 'node_modules', name));
  }
}

function esbuild(format: 'cjs' | 'esm', file: string) {
  const options = { bundle: true, platform: 'node', logLevel: 'silent' } as const;
  const { warnings } = buildSync({
    ...options,
    entryPoints: ['dist/main.js'],
    absWorkingDir: root,
    format,
    outfile: `${file}/${file}`,
  });
  expect(warnings).toEqual([]);
}

async function webpack(file: string) {
  const output = { path: join(root, file), filename: file };
  const config = {
    mode: 'production',
    target: 'node',
    entry: './dist/main.js',
    output,
    optimization: { minimize: false },
  };
  writeFiles(root, {
    'build.cjs': `require(${JSON.stringify(require.resolve('webpack'))})(${JSON.stringify(config)}, (error, stats) => {
      console.log(error ?? stats.toString('errors-warnings'));
      process.exitCode = stats.hasErrors() ? 1 : 0;
    });`,
  });
  expect(await run(root, process.execPath, ['build.cjs'])).not.toContain('Critical dependency');
}

describe.each([
  ['esbuild, to CommonJS', 'esbuild.cjs', (file: string) => esbuild('cjs', file)],
  ['esbuild, to an ES module', 'esbuild.mjs', (file: string) => esbuild('esm', file)],
  ['webpack', 'webpack.cjs', webpack],
])('%s', (_, file, build) => {
  let folder: string;
  beforeAll(async () => {
    await build(file);
    folder = deploy(join(root, file));
    writeFiles(folder, { 'pets.ejs': '<%= 1 + 1 %> pets' });
  }, 180_000);

  test('the app runs, and its docs page does once the assets are beside it', async () => {
    const { url } = await startServer(folder, process.execPath, [file]);
    const post = (name: string) => ({
      method: 'POST',
      body: JSON.stringify({ name }),
      headers: { 'content-type': 'application/json' },
    });
    expect(await ask(`${url}/pets`, post('Rex'))).toEqual([200, '{"name":"Rex"}']);
    expect((await ask(`${url}/pets`, post('R')))[0]).toBe(400);
    expect(await ask(`${url}/pets`)).toEqual([200, '2 pets']);

    expect(await ask(`${url}/docs`)).toEqual([200, expect.stringContaining('If the app is a bundle, copy')]);
    link(join(checkout, 'node_modules/swagger-ui-dist'), join(folder, 'swagger-ui-dist'));
    expect(await ask(`${url}/docs/swagger-ui.css`)).toEqual([200, expect.stringContaining('.swagger-ui')]);
  });

  test.each([
    ['--scan', 'A bundler cannot follow scan()'],
    ['--by-name', 'A bundle needs the function'],
  ])('with %s, the boot says what a bundle needs', async (flag, advice) => {
    expect(await attempt(folder, process.execPath, [file, flag])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(advice),
    });
  });
});
