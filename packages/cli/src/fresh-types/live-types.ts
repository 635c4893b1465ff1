import { fork, type ChildProcess } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isFile } from '../files/paths';
import type { TypesTarget } from '../types/index';
import { typesFileBeside } from '../types/source/app-files';
import { definitionOf } from '../types/types-reader';
import type { Findings } from './reader-process';

/** Less than any compiler waits between a change and its build. */
const JUST_NOW_MS = 25;

/** Writes an app's tramline.gen.ts files again whenever it is asked to, beside the compiler that watches them. */
export class LiveTypes {
  readonly files: readonly string[];
  #reader: ChildProcess | undefined;
  #latest: Promise<Findings> = Promise.resolve({ errors: [], warnings: [] });
  #isQueued = false;
  #isClosed = false;

  constructor(private readonly targets: readonly TypesTarget[]) {
    this.files = targets.map((target) => typesFileBeside(definitionOf(target)));
  }

  /** What the files hold now. */
  get text(): string {
    return this.files.map((file) => (isFile(file) ? readFileSync(file, 'utf8') : '')).join();
  }

  get isJustWritten(): boolean {
    return this.files.some((file) => isFile(file) && Math.abs(Date.now() - statSync(file).mtimeMs) < JUST_NOW_MS);
  }

  /** Resolves once the files suit the sources as they are now. Calls that wait for one reading share the next. */
  refresh(): Promise<Findings> {
    if (this.#isQueued || this.targets.length === 0) return this.#latest;
    this.#isQueued = true;
    return (this.#latest = this.#latest.then((last) => {
      this.#isQueued = false;
      return this.#isClosed ? last : this.#ask();
    }));
  }

  close(): void {
    this.#isClosed = true;
    this.#reader?.kill();
  }

  #ask(): Promise<Findings> {
    if (!this.#reader?.connected) {
      this.#reader = fork(join(__dirname, 'reader-process.js'), [JSON.stringify(this.targets)], { execArgv: [] });
    }
    const reader = this.#reader;
    return new Promise((resolve) => {
      const settle = (findings: Findings): void => {
        reader.off('message', settle).off('exit', onExit);
        resolve(findings);
      };
      const onExit = (status: number | null, signal: string | null): void =>
        settle({
          errors: [`The process that reads the types ended with ${signal ?? `status ${status}`}.`],
          warnings: [],
        });
      // If the message cannot be sent, the process has ended, and `onExit` tells of that.
      reader
        .on('message', settle)
        .on('exit', onExit)
        .send('write', () => {});
    });
  }
}
