import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { refusal, snapshot, tramline } from '../cli/linked-app';
import { run, writeFiles } from '../support/outside';
import { appWith, bundleOf } from './bundled-app';

const MAIN = { 'src/main.ts': 'console.log(1);' };

test("a new bundle removes the last one's files, and no others", async () => {
  const root = appWith({ ...MAIN, 'src/lambda.ts': '', 'views/old.ejs': '', 'migrations/1.sql': '' });
  await bundleOf(root, '--copy', 'migrations');
  expect(Object.keys(snapshot(join(root, 'bundle')))).toEqual(
    expect.arrayContaining(['migrations/1.sql', 'views/old.ejs']),
  );
  rmSync(join(root, 'views'), { recursive: true });
  writeFiles(root, { 'bundle/mine.txt': '' });
  await bundleOf(root, '--main', 'src/lambda.ts');
  expect(readdirSync(join(root, 'bundle'))).toEqual(['.tramline-bundle', 'lambda.cjs', 'lambda.cjs.map', 'mine.txt']);
}, 180_000);

test('a path that leads out of the output is told of, until it is copied', async () => {
  const main = `
    import { readFileSync } from 'node:fs';
    import { join } from 'node:path';
    console.log(readFileSync(join(import.meta.dirname, '..', 'migrations', '1.sql'), 'utf8'));
    export const key = new URL('../keys', import.meta.url);`;
  const root = appWith({ 'src/main.ts': main, 'migrations/1.sql': 'create', 'keys/a': '' }, [], { type: 'module' });
  expect((await bundleOf(root)).stderr.match(/--copy \S+/g)).toEqual(['--copy migrations/1.sql.', '--copy keys.']);
  const { folder, stderr } = await bundleOf(root, '--copy', 'migrations', 'keys');
  expect(stderr).not.toContain('warning');
  expect(await run(folder, process.execPath, ['main.mjs'])).toBe('create\n');
}, 180_000);

test('compiled scripts that the app finds by their path are told of, until they are copied', async () => {
  const main = `
    import { readdirSync } from 'node:fs';
    import { join } from 'node:path';
    import { Worker } from 'node:worker_threads';
    console.log(readdirSync(join(__dirname, 'steps')).filter((name) => name.endsWith('.js')));
    new Worker(join(__dirname, 'worker.js'));`;
  const root = appWith({ 'src/main.ts': main, 'src/steps/1.ts': '', 'src/worker.ts': 'console.log("working");' });
  expect((await bundleOf(root)).stderr.match(/--copy [^\s,]+/g)).toEqual([
    '--copy dist/steps',
    '--copy dist/worker.js',
  ]);
  const { folder, stderr } = await bundleOf(root, '--copy', 'dist/steps', 'dist/worker.js');
  expect(stderr).not.toContain('warning');
  expect(await run(folder, process.execPath, ['main.cjs'])).toBe("[ '1.js' ]\nworking\n");
}, 180_000);

test.each([
  [['--out', 'docs'], 'it has other files'],
  [['--out', 'src/bundle'], 'it is among the sources'],
  [['--out', '.'], "the compiler's output is there"],
  [['--main', 'src/none.ts'], 'There is no src/none.ts'],
  [['--copy', '..'], '--copy takes a path inside'],
  [['--external', './main.js'], "--external takes a package's name"],
])(
  '%j is refused, and nothing is written',
  async (flags, reason) => {
    const root = appWith({ ...MAIN, 'docs/mine.md': '' });
    const before = snapshot(root);
    expect(await tramline(root, ['build', '--bundle', ...flags])).toMatchObject(refusal(reason));
    expect(snapshot(root)).toEqual(before);
  },
  180_000,
);

test('top-level await is refused in CommonJS, with the way out', async () => {
  const root = appWith({ 'src/main.ts': 'await 1; export {};' }, [], { type: 'module' });
  const { status, stderr } = await tramline(root, ['build', '--bundle', '--format', 'cjs']);
  expect([status, stderr]).toEqual([1, expect.stringContaining('add --format esm')]);
}, 180_000);
