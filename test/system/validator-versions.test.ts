import { buildSync } from 'esbuild';
import { join } from 'node:path';
import { copyPackage, installed, linkedApp, LISTEN, serveApp } from '../support/library-copies';
import { emptyFolder, run, writeFiles } from '../support/outside';

const TOO_OLD = ['0.11.1', '0.12.2', '0.13.2'];
const SUPPORTED = ['0.14.0', '0.14.1', '0.14.4'];

const app = (dto: string, first = '') => ({
  'main.js': `
    ${first}
    import { Controller, createApp, Get, PartialType, Query } from 'tramline';
    import { IsInt, IsOptional, registerDecorator, Validate, ValidatorConstraint } from 'class-validator';
    const IsEven = (target, propertyName) =>
      registerDecorator({ name: 'isEven', target: target.constructor, propertyName, validator: { validate: (n) => n % 2 === 0 } });
    @ValidatorConstraint() class Small { validate(n) { return n < 100; } }
    class Page { @IsOptional() @IsInt() @IsEven @Validate(Small) limit?: number; }
    class Filter extends ${dto} {}
    @Controller() class Routes { @Get() list(@Query(Filter) filter) { return { ...filter }; } }
    ${LISTEN}`,
});

let store: string;
const folderOf = (version: string) => join(store, 'node_modules', `v${version}`);

async function expectValidated(folder: string, args?: string[]) {
  const { get, output } = await serveApp(folder, args);
  expect(await get('/?limit=4')).toEqual({ limit: 4 });
  expect(await get('/?limit=')).toEqual({});
  for (const limit of ['3', '200', 'x']) expect(await get(`/?limit=${limit}`)).toMatchObject({ status: 400 });
  expect(output().trim()).toMatch(/^http:\S+$/);
}

beforeAll(async () => {
  store = emptyFolder();
  writeFiles(store, { 'package.json': { private: true } });
  const packages = [...TOO_OLD, ...SUPPORTED].map((version) => `v${version}@npm:class-validator@${version}`);
  // Each folder then holds its own dependencies, and can be copied.
  await run(store, 'npm', ['install', '--install-strategy=nested', ...packages]);
});

describe.each(TOO_OLD)('class-validator %s', (version) => {
  it.each(['Page', 'PartialType(Page)'])('stops the boot for %s, and names the versions that work', async (dto) => {
    const started = serveApp(linkedApp(app(dto), { 'class-validator': folderOf(version) }));
    await expect(started).rejects.toThrow(/UNSUPPORTED_VALIDATOR_VERSION[^]*works with 0\.14 and 0\.15/);
  });

  it('does no harm when only a dependency uses it', async () => {
    const folder = linkedApp({
      ...app('Page', "import 'client';"),
      'node_modules/client/index.js': "import { IsInt } from 'class-validator'; class Own { @IsInt() id: number; }",
    });
    copyPackage(join(folder, 'node_modules/client'), 'class-validator', folderOf(version));
    await expectValidated(folder);
  });
});

it.each(SUPPORTED)('works with a second copy, of %s', (version) =>
  expectValidated(linkedApp(app('Page'), { 'class-validator': folderOf(version) })),
);

describe.each([false, true])('a bundle of ES builds (minified: %s)', (minify) => {
  it.each(['0.14.1', 'the same version'])('works when the app has %s, and Tramline is outside it', async (version) => {
    const from = version === '0.14.1' ? folderOf(version) : installed('class-validator');
    const folder = linkedApp(app('Page'), { 'class-validator': from }, 'esm');
    const options = { bundle: true, mainFields: ['module', 'main'], external: ['tramline'], minify };
    buildSync({ absWorkingDir: folder, entryPoints: ['main.js'], outfile: 'out.cjs', platform: 'node', ...options });
    await expectValidated(folder, ['out.cjs']);
  });
});
