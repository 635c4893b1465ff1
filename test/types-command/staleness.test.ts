import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { link, tramline } from '../cli/linked-app';
import { attempt, checkout, emptyFolder, run, writeFiles } from '../support/outside';
import { textOf, typedApp } from './typed-app';

const controller = (type = 'string', body = 'return task;') => `
  import { Body, Controller, Post } from 'tramline';
  @Controller() export class Tasks { @Post() add(@Body() task: { title: ${type} }) { ${body} } }`;

let root: string;
const inApp = (name: string) => join(root, name);
const save = (source: string) => writeFiles(root, { 'src/tasks.controller.ts': source });

async function compile() {
  const args = ['src/main.ts', '--bundle', '--minify', '--platform=node', '--packages=external', '--outdir=dist'];
  await run(root, join(checkout, 'node_modules/.bin/esbuild'), args);
}

/** From another folder than the app's. It gives the codes of the boot's problems and warnings. */
async function boot(env: Record<string, string> = {}, args = [inApp('dist/main.js')], cwd = emptyFolder()) {
  const { stdout, stderr } = await attempt(cwd, process.execPath, args, env);
  const codes = new Set((stdout + stderr).match(/booted|STALE_\w+|TYPES_NOT_VERIFIED/g));
  return [...codes].sort().join(' ') || stderr;
}

async function withoutCompiler<Result>(work: () => Promise<Result>) {
  rmSync(inApp('node_modules/typescript'));
  return work().finally(() => link(join(checkout, 'node_modules/typescript'), inApp('node_modules/typescript')));
}

jest.setTimeout(180_000);

// The tests follow one app through a series of changes, since each run of the compiler takes a second.
beforeAll(async () => {
  const main = `
    import { createApp } from 'tramline';
    import app from './app';
    createApp(app).then(() => console.log('booted'), (error) => console.log(error.problems.map((each: any) => each.code)));`;
  root = typedApp({ 'src/tasks.controller.ts': controller(), 'src/main.ts': main });
  await tramline(root, ['types']);
  await compile();
});

it('boots without a compiler after the command has run, also if files were only touched or tests added', async () => {
  save(controller());
  writeFiles(root, { 'src/tasks.test.ts': '', 'src/.tasks.controller.ts.swp': '' });
  expect(await withoutCompiler(boot)).toBe('booted');
});

it('warns if a source has changed and there is no compiler to ask', async () => {
  save(controller('string', 'console.log(); return task;'));
  expect(await withoutCompiler(boot)).toBe('TYPES_NOT_VERIFIED booted');
});

it("is not stale after an edit to a method's body, CRLF or a formatter, and asks the compiler once", async () => {
  const prettier = [
    join(checkout, 'node_modules/prettier/bin/prettier.cjs'),
    '--write',
    '--no-semi',
    '--end-of-line=crlf',
  ];
  writeFileSync(inApp('src/tramline.gen.ts'), textOf(root).replaceAll('// prettier-ignore', ''));
  await run(root, process.execPath, [...prettier, '--print-width=40', 'src']);
  expect(textOf(root)).toContain('"string"');
  expect(await boot()).toBe('booted');
  expect(await withoutCompiler(boot)).toBe('booted');
});

it('stops the boot when a type has changed, except in production', async () => {
  save(controller('number'));
  expect(await boot({}, [require.resolve('tsx/cli'), '--tsconfig', inApp('tsconfig.json'), inApp('src/main.ts')])).toBe(
    'STALE_TYPES',
  );
  expect(await boot({ NODE_ENV: 'production' })).toBe('booted');
});

it('fails "types --check", which writes nothing', async () => {
  const before = textOf(root);
  expect(await tramline(root, ['types', '--check'])).toMatchObject({
    status: 1,
    stderr: 'error: src/tramline.gen.ts is stale: it does not match the sources. Run "tramline types".\n',
  });
  expect(textOf(root)).toBe(before);
});

it('boots where there are no sources', async () => {
  const deployed = emptyFolder();
  cpSync(inApp('dist'), join(deployed, 'dist'), { recursive: true });
  link(checkout, join(deployed, 'node_modules/tramline'));
  expect(await boot({}, [join(deployed, 'dist/main.js')])).toBe('booted');
});

it('stops the boot until the new file is compiled too', async () => {
  await tramline(root, ['types']);
  expect(await boot()).toBe('STALE_BUILD');
  await compile();
  expect(await boot()).toBe('booted');
});

it('notices a new controller in a new folder, under Jest too', async () => {
  writeFiles(root, {
    'src/more/more.controller.ts': readFileSync(inApp('src/tasks.controller.ts'), 'utf8').replace('Tasks', 'More'),
    'src/tasks.test.ts': `
      import { createApp } from 'tramline';
      import app from './app';
      it('boots', () => createApp(app).catch((error) => console.log(error.problems[0].code)), 120_000);`,
    'jest.config.json': {
      transform: {
        '\\.ts$': [require.resolve('ts-jest'), { tsconfig: { isolatedModules: true, experimentalDecorators: true } }],
      },
    },
  });
  expect(await boot({}, [require.resolve('jest/bin/jest'), '-i'], root)).toBe('STALE_TYPES');
});
