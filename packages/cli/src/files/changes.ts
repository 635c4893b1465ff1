import { lstatSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** A command's writes, which are taken back if it fails. */
export class Changes {
  readonly #undo: (() => void)[] = [];

  /** Leaves either all that `work` changed, or nothing. */
  static async allOrNothing(work: (changes: Changes) => unknown): Promise<void> {
    const changes = new Changes();
    try {
      await work(changes);
    } catch (error) {
      for (const undo of changes.#undo.reverse()) undo();
      throw error;
    }
  }

  write(file: string, content: string | Buffer): void {
    this.expect(file);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
  }

  /** Remembers how a path is now, for when another program is about to write it. A folder that exists is left be. */
  expect(path: string): void {
    if (!lstatSync(path, { throwIfNoEntry: false })) {
      this.expect(dirname(path));
      this.#undo.push(() => rmSync(path, { recursive: true, force: true }));
    } else if (statSync(path).isFile()) {
      const before = readFileSync(path);
      this.#undo.push(() => before.equals(readFileSync(path)) || writeFileSync(path, before));
    }
  }
}
