import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { until } from './serve';

export const checkout = join(__dirname, '../..');

const folders: string[] = [];
const children: ChildProcess[] = [];

afterEach(() => Promise.all(children.splice(0).map(stop)));
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })), 120_000);

/** A user's shell has none of what npm and Jest have told this process about the checkout. */
export function userEnv(extra: Record<string, string> = {}) {
  const own =
    /^(npm_(package|lifecycle|command|config_local_prefix|config_omit_lockfile|config_user_agent|execpath)|JEST_|NODE_ENV$|INIT_CWD$|FORCE_COLOR$)/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !own.test(name)));
  const PATH = env
    .PATH!.split(':')
    .filter((entry) => !entry.includes('node_modules/.bin'))
    .join(':');
  return {
    ...env,
    PATH,
    npm_config_audit: 'false',
    npm_config_fund: 'false',
    npm_config_prefer_offline: 'true',
    ...extra,
  };
}

/** An empty folder outside the checkout, removed after the file's tests. */
export function emptyFolder(name = 'tramline-') {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), name)));
  folders.push(folder);
  return folder;
}

export function writeFiles(folder: string, files: Record<string, string | object>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content, null, 2));
  }
}

/** Runs a command to its end, whatever its status. */
export function attempt(cwd: string, command: string, args: string[], env: Record<string, string> = {}) {
  return new Promise<{ status: number | string; stdout: string; stderr: string }>((resolve) => {
    execFile(command, args, { cwd, env: userEnv(env), maxBuffer: 64 << 20 }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal ?? 1) : 0, stdout, stderr }),
    );
  });
}

/** Runs a command that must succeed, and gives its output. */
export async function run(cwd: string, command: string, args: string[], env: Record<string, string> = {}) {
  const { status, stdout, stderr } = await attempt(cwd, command, args, env);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${status}:\n${stdout}\n${stderr}`);
  return stdout;
}

/** Packs the checkout as it has been built, and gives the tarball's path. */
export async function packTarball() {
  const folder = emptyFolder();
  const output = await run(checkout, 'npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', folder]);
  return join(folder, output.trim().split('\n').at(-1)!);
}

/** Starts a server that prints its loopback URL. It is stopped after the test. */
export async function startServer(cwd: string, command: string, args: string[], env: Record<string, string> = {}) {
  const child = spawn(command, args, { cwd, env: userEnv({ PORT: '0', ...env }), detached: true });
  children.push(child);
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (printed += chunk));
  const findUrl = () => /http:\/\/(127\.0\.0\.1|localhost):\d+/.exec(printed)?.[0];
  await until(() => findUrl() || child.exitCode !== null, 120_000);
  if (!findUrl()) throw new Error(`${command} ${args.join(' ')} ended before it listened:\n${printed}`);
  return { url: findUrl()!, child, output: () => printed };
}

async function stop(child: ChildProcess) {
  if (child.exitCode !== null || child.signalCode !== null) return;
  // The whole group, since npm starts the server as a child of its own.
  process.kill(-child.pid!, 'SIGKILL');
  await once(child, 'exit');
}
