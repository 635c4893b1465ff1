import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transpileModule } from 'typescript';
import { compilerOptions, link } from '../cli/linked-app';
import { checkout, emptyFolder, userEnv, writeFiles } from '../support/outside';
import { until } from '../support/serve';
import { commandOf, type Runtime } from './runtime-list';

const PACKAGES = 'class-transformer class-validator compression cookie-parser cors ejs express helmet ws'.split(' ');

/** How long a test waits for something that should come at once. It is long, for a busy machine. */
export const WAIT_MS = 60_000;

const children: ChildProcess[] = [];
let compiled: string | undefined;

afterAll(() => children.forEach((child) => child.kill('SIGKILL')));

/** Compiles fixtures/app into a folder outside the checkout, once. */
function compiledApp(): string {
  if (compiled) return compiled;
  const folder = emptyFolder();
  cpSync(join(__dirname, 'fixtures/app'), folder, { recursive: true });
  for (const name of readdirSync(folder).filter((file) => file.endsWith('.ts'))) {
    const options = { ...compilerOptions, module: 'commonjs', lib: undefined, sourceMap: false } as object;
    const { outputText } = transpileModule(readFileSync(join(folder, name), 'utf8'), { compilerOptions: options });
    writeFileSync(join(folder, name.replace(/ts$/, 'js')), outputText);
  }
  writeFiles(folder, { 'package.json': { type: 'commonjs' } });
  link(checkout, join(folder, 'node_modules/tramline'));
  for (const name of PACKAGES) link(join(checkout, 'node_modules', name), join(folder, 'node_modules', name));
  return (compiled = folder);
}

/** Starts fixtures/app on a runtime. It is stopped after the file's tests. */
export async function startApp(runtime: Runtime, env: Record<string, string> = {}) {
  const [command, args, ownEnv] = commandOf(runtime, 'main.js');
  const child = spawn(command, args, { cwd: compiledApp(), env: userEnv({ ...ownEnv, ...env }) });
  children.push(child);
  const exited = once(child, 'close');
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (printed += chunk));
  const findUrl = () => /http:\/\/127\.0\.0\.1:(\d+)\n/.exec(printed);
  await until(() => findUrl() || child.exitCode !== null, 120_000);
  if (!findUrl()) throw new Error(`The app ended before it listened:\n${printed}`);
  const url = findUrl()![0].trim();

  const request = (path: string, init?: RequestInit) => fetch(url + path, { redirect: 'manual', ...init });
  return {
    url,
    port: Number(findUrl()![1]),
    child,
    exited,
    output: () => printed,
    request,
    /** The status, and the body as JSON or text. */
    async ask(path: string, init?: RequestInit): Promise<[number, any]> {
      const response = await request(path, init);
      const isJson = /json/.test(response.headers.get('content-type') ?? '') && init?.method !== 'HEAD';
      return [response.status, await (isJson ? response.json() : response.text())];
    },
    /** Waits until the app has noted something under this name. */
    async noted(name: string, accepts = (value: unknown) => value !== undefined) {
      let value: unknown;
      await until(async () => accepts((value = (await (await request('/routing/notes')).json())[name])), WAIT_MS);
      return value;
    },
  };
}

export type TestApp = Awaited<ReturnType<typeof startApp>>;
