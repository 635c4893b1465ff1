import { connect, type Socket } from 'node:net';
import supertest from 'supertest';
import { BootError, createApp, type App, type AppOptions, type BootProblem } from 'tramline';

export interface LogLine {
  level: string;
  message: string;
  [field: string]: any;
}

/** `npm run test:no-shortcuts` runs the tests without the private names of node:http. */
const nodeShortcuts = process.env.NODE_SHORTCUTS !== 'off';

const apps: App[] = [];
const sockets: Socket[] = [];

afterEach(async () => {
  for (const socket of sockets.splice(0)) socket.destroy();
  await Promise.all(apps.splice(0).map((app) => app.close()));
});

/** Boots an app that logs into `logs` and is closed after the test. */
export async function boot(options: AppOptions) {
  const logs: LogLine[] = [];
  const at = (level: string) => (fields: object, message: string) => void logs.push({ level, message, ...fields });
  const logger = { info: at('info'), warn: at('warn'), error: at('error') };
  const app = await createApp({ logger, nodeShortcuts, shutdown: { drainMs: 200 }, ...options });
  apps.push(app);
  return { app, logs };
}

/** Boots an app on a free loopback port. `http` is supertest, aimed at it. */
export async function serve(options: AppOptions) {
  const { app, logs } = await boot(options);
  const url = await app.listen(0);
  return { app, logs, url, port: Number(new URL(url).port), http: supertest(url) };
}

/** The problems of a boot that must fail. */
export async function bootProblems(options: AppOptions): Promise<readonly BootProblem[]> {
  try {
    await boot(options);
  } catch (error) {
    if (error instanceof BootError) return error.problems;
    throw error;
  }
  throw new Error('The app booted.');
}

/** A raw connection, for what HTTP clients will not send. It is destroyed after the test. */
export function openSocket(port: number, firstBytes?: string | Buffer) {
  const socket = connect(port, '127.0.0.1');
  const chunks: Buffer[] = [];
  const received = () => Buffer.concat(chunks).toString();
  sockets.push(socket);
  socket.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', () => {});
  if (firstBytes) socket.write(firstBytes);
  /** Resolves to all that was received. */
  const closed = new Promise<string>((resolve) => socket.on('close', () => resolve(received())));
  return { socket, received, closed };
}

/** Sends a request target exactly as written, which fetch and supertest would normalize. */
export async function rawRequest(port: number, target: string, { method = 'GET', headers = [] as string[] } = {}) {
  const head = [`${method} ${target} HTTP/1.1`, 'Host: localhost', 'Connection: close', ...headers].join('\r\n');
  const text = await openSocket(port, `${head}\r\n\r\n`).closed;
  const split = text.indexOf('\r\n\r\n');
  return { status: Number(text.slice(9, 12)), head: text.slice(0, split), body: text.slice(split + 4) };
}

/** Waits for something that happens after the client has its answer. */
export async function until(condition: () => unknown, limitMs = 120_000) {
  const giveUpAt = Date.now() + limitMs;
  while (!(await condition())) {
    if (Date.now() > giveUpAt) throw new Error(`Never came true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}

/** A promise that the test settles, to hold a request at a chosen point. */
export function gate<Value = void>() {
  let open!: (value: Value) => void;
  const opened = new Promise<Value>((resolve) => (open = resolve));
  return { open, opened };
}
