import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';

/** How long the old server gets to close. A request that hangs must not hold up the next edit. */
const GRACE_MS = 2000;

/** The app's process. Never are there two, so the new one finds the port free. */
export class DevServer {
  readonly #cwd: string;
  readonly #nodeFlags: readonly string[];
  readonly #onEnd: (how: string) => void;
  #process: ChildProcess | undefined;
  #stopping: Promise<void> = Promise.resolve();
  #latestRequest = 0;

  /** `onEnd` is told when the app ends without having been asked to. */
  constructor(cwd: string, nodeFlags: readonly string[], onEnd: (how: string) => void) {
    this.#cwd = cwd;
    this.#nodeFlags = ['--enable-source-maps', ...nodeFlags];
    this.#onEnd = onEnd;
  }

  get isRunning(): boolean {
    return this.#process !== undefined;
  }

  /** Of several restarts that wait for one old process, only the last starts a new one. */
  async restart(main: string, env: NodeJS.ProcessEnv): Promise<void> {
    const stopped = this.stop();
    const request = this.#latestRequest;
    await stopped;
    if (request === this.#latestRequest) this.#start(main, env);
  }

  stop(): Promise<void> {
    this.#latestRequest++;
    if (this.#process) this.#stopping = end(this.#process);
    this.#process = undefined;
    return this.#stopping;
  }

  #start(main: string, env: NodeJS.ProcessEnv): void {
    const child = spawn(process.execPath, [...this.#nodeFlags, main], { cwd: this.#cwd, env, stdio: 'inherit' });
    this.#process = child;
    child.once('exit', (status, signal) => {
      if (this.#process !== child) return;
      this.#process = undefined;
      this.#onEnd(signal ?? `status ${status}`);
    });
  }
}

async function end(child: ChildProcess): Promise<void> {
  const timer = setTimeout(() => child.kill('SIGKILL'), GRACE_MS);
  child.kill();
  await once(child, 'exit');
  clearTimeout(timer);
}
