import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import supertest from 'supertest';
import { pathWith } from '../runtimes/binaries';
import { attempt, checkout, emptyFolder, packTarball, run, startServer, userEnv, writeFiles } from '../support/outside';
import { until } from '../support/serve';
import { followDockerfile } from './dockerfile';

const bin = join(checkout, 'dist/bin.js');
const LOCKFILES = { npm: 'package-lock.json', pnpm: 'pnpm-lock.yaml', bun: 'bun.lock' };

let env: Record<string, string>;
let tarball: string;
let gitUrl: string;

beforeAll(async () => {
  env = { PATH: pathWith(['pnpm', 'bun'], userEnv().PATH), NO_COLOR: '1' };
  tarball = await packTarball();
  // A clone of the real repository takes a minute to build, which installed.test.ts does once. This one is built.
  const folder = emptyFolder();
  await run(folder, 'tar', ['-xzf', tarball]);
  const repository = join(folder, 'package');
  const manifest = JSON.parse(readFileSync(join(repository, 'package.json'), 'utf8'));
  writeFiles(repository, { 'package.json': { ...manifest, scripts: undefined, workspaces: undefined } });
  const commit = 'git -c user.name=Test -c user.email=test@example.com -c commit.gpgsign=false commit -m Built';
  await run(repository, 'sh', ['-c', `git init && git add --force . && ${commit}`]);
  gitUrl = `git+file://${repository}`;
});

// With cli-scaffold.test.ts, which has npm and Jest, each package manager meets each runner and each kind of module.
describe.each([
  { manager: 'npm', runner: 'vitest', type: 'CommonJS', source: 'the running copy', hasImage: true },
  { manager: 'pnpm', runner: 'jest', type: 'CommonJS', source: 'a git URL', hasImage: false },
  { manager: 'pnpm', runner: 'vitest', type: 'ESM', source: 'the tarball', hasImage: true },
  { manager: 'bun', runner: 'jest', type: 'ESM', source: 'the tarball', hasImage: true },
  { manager: 'bun', runner: 'vitest', type: 'CommonJS', source: 'a git URL', hasImage: false },
] as const)(
  'a new $type app with $manager and $runner, from $source',
  ({ manager, runner, type, source, hasImage }) => {
    let root: string;

    beforeAll(async () => {
      const folder = emptyFolder();
      root = join(folder, 'shop');
      const flags = [`--test=${runner}`, ...(type === 'ESM' ? ['--esm'] : [])];
      if (source === 'the tarball') {
        // The package manager is not named: it is the one that runs the command.
        const execute = manager === 'pnpm' ? ['dlx', `--package=${tarball}`] : ['x', `--package=tramline@${tarball}`];
        await run(folder, manager, [...execute, 'tramline', 'new', 'shop', ...flags], env);
      } else {
        const from = source === 'a git URL' ? ['--from', gitUrl] : [];
        await run(
          folder,
          process.execPath,
          [bin, 'new', 'shop', `--package-manager=${manager}`, ...from, ...flags],
          env,
        );
      }
      // The apps that are built here and not in an image also do without decorator metadata.
      const config = readFileSync(join(root, 'tsconfig.json'), 'utf8');
      if (!hasImage) writeFiles(root, { 'tsconfig.json': config.replace('Metadata": true', 'Metadata": false') });
      expect(await run(root, process.execPath, [bin, 'generate', 'resource', 'product'])).toContain(
        'update  src/tramline.gen.ts\nProductsController serves /products.',
      );
    });

    it('installs, and passes its own and the generated tests without a warning', async () => {
      expect(readdirSync(root).filter((name) => name.includes('lock'))).toEqual([LOCKFILES[manager]]);
      const { status, stdout, stderr } = await attempt(root, manager, ['run', 'test'], env);
      expect(stdout + stderr).toMatch(/Test (Suites:|Files) +3 passed/);
      // Bun prints the script, which has --disable-warning.
      expect((stdout + stderr).replace(/--disable-warning=\w+/, '')).not.toMatch(/warn/i);
      expect(status).toBe(0);
    });

    if (!hasImage) {
      it('builds and starts', async () => {
        await run(root, manager, ['run', 'build'], env);
        const { url } = await startServer(root, manager, ['run', 'start'], env);
        await supertest(url).post('/products').send({ name: 'Tea' }).expect(201, { id: 1, name: 'Tea' });
      });
      return;
    }

    it("builds by its Dockerfile's commands, listens on all interfaces, and stops on SIGTERM", async () => {
      writeFiles(root, { '.env': 'SECRET=1' });
      const { cwd, env: imageEnv, command } = await followDockerfile(root);
      expect(readdirSync(cwd)).toEqual(['dist', 'node_modules', 'package.json']);
      expect(existsSync(join(cwd, 'node_modules', runner))).toBe(false);

      const child = spawn(command[0], command.slice(1), { cwd, env: userEnv({ ...imageEnv, PORT: '0' }) });
      const closed = once(child, 'close');
      let output = '';
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
      try {
        await until(() => output.includes('\n') || child.exitCode !== null, 120_000);
        expect(output).toMatch(/^Listening on http:\/\/0\.0\.0\.0:\d+/);
        const http = supertest(`http://127.0.0.1:${/:(\d+)/.exec(output)![1]}`);
        await http.post('/products').send({ name: 'Tea' }).expect(201, { id: 1, name: 'Tea' });
        await http.get('/docs').redirects(1).expect(200);
      } finally {
        child.kill('SIGTERM');
      }
      expect(await closed).toEqual([0, null]);
      expect(output).not.toMatch(/warn/i);
    });
  },
);
