import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { deploy } from '../bundle/bundled-app';
import { bin } from '../cli/linked-app';
import { EVENTS, responseOf } from '../lambda/events';
import { attempt, emptyFolder, packTarball, run, startServer, writeFiles } from '../support/outside';
import { filesOfPage } from '../support/manual';
import { binaryOf } from './binaries';
import { commandOf, RUNTIMES, type Runtime } from './runtime-list';

const greeting = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"name":"Ada"}' };

/** A clone of the real repository takes a minute to build, which test/system/installed.test.ts does. This one is built. */
async function gitUrlOf(tarball: string) {
  const folder = emptyFolder();
  await run(folder, 'tar', ['-xzf', tarball, '--strip-components=1']);
  const { scripts, workspaces, ...manifest } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  writeFiles(folder, { 'package.json': manifest });
  const commit = 'git -c user.name=Test -c user.email=test@example.com -c commit.gpgsign=false commit -m Built';
  await run(folder, 'sh', ['-c', `git init && git add --force . && ${commit}`]);
  return `git+file://${folder}`;
}

/** What runs a new app's tests. Bun has a runner of its own, which takes the tests of either other. */
function testCommand(runtime: Runtime, script: string[]): ReturnType<typeof commandOf> {
  const [binary, args, env] = commandOf(runtime, ...script);
  if (runtime === 'Bun') return [binary, ['test', './src'], env];
  return [binary, runtime === 'Deno' ? ['run', '--allow-all', ...script] : args, env];
}

let tarball: string;
beforeAll(async () => void (tarball = await packTarball()));

describe.each([
  { source: 'the tarball', flags: [], tests: ['node_modules/jest/bin/jest.js', '-i'], extension: 'cjs' },
  {
    source: 'a git URL',
    flags: ['--esm', '--test=vitest'],
    tests: ['node_modules/vitest/vitest.mjs', 'run'],
    extension: 'mjs',
  },
])('a new app from $source', ({ source, flags, tests, extension }) => {
  let root: string;
  let deployed: string;
  const tramline = (...args: string[]) =>
    attempt(root, process.execPath, ['node_modules/tramline/dist/bin.js', ...args]);

  beforeAll(async () => {
    const folder = emptyFolder();
    const from = source === 'the tarball' ? tarball : await gitUrlOf(tarball);
    await run(folder, process.execPath, [bin, 'new', 'shop', '--from', from, '--no-install', ...flags]);
    root = join(folder, 'shop');
    await run(root, 'npm', ['install', 'serverless-http', 'esbuild']);
    writeFiles(root, {
      'src/lambda.ts': filesOfPage('deployment.md')['src/lambda.ts'].replace("'./app'", "'./app.js'"),
    });
    expect(await tramline('build', '--bundle', '--main=src/lambda.ts', '--out=lambda')).toMatchObject({ status: 0 });
    expect(await tramline('build', '--bundle')).toMatchObject({
      status: 0,
      stderr: expect.not.stringContaining('warning'),
    });
    deployed = deploy(join(root, 'bundle'));
  });

  describe.each(RUNTIMES)('on %s', (runtime) => {
    test('passes its tests', async () => {
      const { status, stdout, stderr } = await attempt(root, ...testCommand(runtime, tests));
      expect({ status, output: stdout + stderr }).toMatchObject({
        status: 0,
        output: expect.stringMatching(/\d pass/),
      });
    });

    test('serves from its bundle', async () => {
      const { url, output } = await startServer(deployed, ...commandOf(runtime, `main.${extension}`));
      expect(await (await fetch(`${url}/greetings`, greeting)).json()).toEqual({ message: 'Hello, Ada!' });
      expect((await fetch(`${url}/greetings`, { ...greeting, body: '{"name":5}' })).status).toBe(400);
      expect((await fetch(`${url}/docs/swagger-ui.css`)).status).toBe(200);
      expect(output()).toMatch(/^Listening on .*\n$/);
    });
  });

  test.each(['node22', 'node24'])("answers as the manual's Lambda function on %s", async (node) => {
    const folder = deploy(join(root, 'lambda'));
    const events = [EVENTS.v1({ path: '/greetings', ...greeting }), EVENTS.v2({ path: '/docs/favicon-32x32.png' })];
    const script = `
      const { handler } = await import('./lambda.${extension}').then((main) => main.default ?? main);
      for (const event of ${JSON.stringify(events)}) console.log(JSON.stringify(await handler(event, {})));`;
    const printed = await run(folder, binaryOf(node), ['--input-type=module', '-e', script]);
    const [text, image] = printed
      .trim()
      .split('\n')
      .map((line) => responseOf(JSON.parse(line)));
    expect(text.text).toBe('{"message":"Hello, Ada!"}');
    expect(image.bytes).toEqual(readFileSync(join(folder, 'swagger-ui-dist/favicon-32x32.png')));
  });

  test('runs its bundle beside its sources, and is told to install esbuild when that is missing', async () => {
    const { output } = await startServer(root, process.execPath, [`bundle/main.${extension}`]);
    expect(output()).toMatch(/^Listening on .*\n$/);
    rmSync(join(root, 'node_modules/esbuild'), { recursive: true });
    expect((await tramline('build', '--bundle')).stderr).toContain('Run "npm install --save-dev esbuild"');
  });
});
