import { buildSync, type BuildOptions } from 'esbuild';
import { join } from 'node:path';
import {
  bothWays,
  expectBothWays,
  expectHashHidden,
  installed,
  linkedApp,
  LOADED_LATE,
  RESULT_ONLY,
  serveApp,
} from '../support/library-copies';
import { run, writeFiles } from '../support/outside';

const OWN_COPY = { 'class-transformer': installed('class-transformer') };
const ES_BUILDS = { mainFields: ['module', 'main'] };
const BUNDLE = 'out/main.cjs';
const PERMISSION = process.allowedNodeEnvironmentFlags.has('--permission')
  ? '--permission'
  : '--experimental-permission';
/** The permission model forbids the inspector. */
const NO_INSPECTOR = [
  PERMISSION,
  '--allow-fs-read=*',
  ...(process.allowedNodeEnvironmentFlags.has('--allow-net') ? ['--allow-net'] : []),
];

function esbuild(folder: string, options: BuildOptions) {
  const base = { entryPoints: ['main.js'], outfile: BUNDLE, bundle: true, platform: 'node' as const };
  buildSync({ absWorkingDir: folder, ...base, logLevel: 'error', ...options });
  return folder;
}

async function webpack(folder: string) {
  // Terser would take most of a minute. The tests with esbuild cover minifying.
  const config = { mode: 'production', target: 'node', entry: './main.js', optimization: { minimize: false } };
  writeFiles(folder, {
    'build.cjs': `
      const config = { ...${JSON.stringify(config)}, output: { path: __dirname + '/out', filename: 'main.cjs' } };
      require(${JSON.stringify(installed('webpack'))})(config, (error, stats) => {
        if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'));
      });`,
  });
  await run(folder, process.execPath, ['build.cjs']);
  return folder;
}

describe.each([
  ['one installed copy', {}],
  ['a copy of its own', OWN_COPY],
])('a bundle of an app with %s of class-transformer', (_, copies) => {
  it.each<[string, BuildOptions]>([
    ['by default', {}],
    ['from ES builds', ES_BUILDS],
    ['from ES builds, minified', { ...ES_BUILDS, minify: true }],
    ['without Tramline', { external: ['tramline'] }],
    ['without the library', { external: ['class-transformer'] }],
  ])('holds when esbuild makes it %s', async (_, options) => {
    await expectBothWays(esbuild(linkedApp(bothWays(), copies, 'esm'), options), [BUNDLE]);
    await expectHashHidden(esbuild(linkedApp(RESULT_ONLY, copies, 'esm'), options), [BUNDLE]);
  });

  it('holds when webpack makes it', async () => {
    await expectBothWays(await webpack(linkedApp(bothWays(), copies, 'esm')), [BUNDLE]);
  }, 120_000);
});

it('holds as an ES module with a source map', async () => {
  const banner = { js: "import { createRequire as r } from 'node:module'; const require = r(import.meta.url);" };
  const options = { ...ES_BUILDS, format: 'esm', outfile: 'out/main.mjs', sourcemap: true, banner } as const;
  const folder = esbuild(linkedApp(RESULT_ONLY, OWN_COPY, 'esm'), options);
  // As on a serverless host, the bundle is not the main script.
  writeFiles(folder, { 'host.js': "import './out/main.mjs';" });
  await expectHashHidden(folder, ['--enable-source-maps', 'host.js']);
});

it('needs no inspector for one installed copy, even if the app loads it late', async () => {
  await expectHashHidden(esbuild(linkedApp(LOADED_LATE, {}, 'esm'), ES_BUILDS), [...NO_INSPECTOR, BUNDLE]);
});

it('stops the boot when a second copy cannot be reached', async () => {
  const folder = esbuild(linkedApp(RESULT_ONLY, OWN_COPY, 'esm'), {});
  const started = serveApp(folder, [...NO_INSPECTOR, BUNDLE]);
  await expect(started).rejects.toThrow('TRANSFORMER_COPY_UNREACHABLE');
  await expect(started).rejects.toThrow(`class-transformer in ${join(folder, BUNDLE)}`);
});

it('warns of a second copy that has not run by the boot', async () => {
  const { output } = await serveApp(esbuild(linkedApp(LOADED_LATE, OWN_COPY, 'esm'), {}), [BUNDLE]);
  expect(output()).toContain('has not run yet');
});
