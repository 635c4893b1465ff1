import { PGlite } from '@electric-sql/pglite';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Database, Queries } from './database';
import { lockFolder, type Unlock } from './lock-folder';

/** PostgreSQL inside this process, with its files in a folder. It needs no set-up, and serves one instance. */
export class EmbeddedDatabase extends Database {
  private constructor(
    private readonly postgres: PGlite,
    private readonly unlock: Unlock,
  ) {
    super(postgres);
  }

  static async open(folder: string): Promise<EmbeddedDatabase> {
    // Private, since it holds password hashes and the signing key.
    await mkdir(folder, { recursive: true, mode: 0o700 });
    // PGlite has no lock of its own, and two writers would corrupt the files.
    const unlock = await lockFolder(folder);
    try {
      return new EmbeddedDatabase(await PGlite.create(join(folder, 'postgres')), unlock);
    } catch (error) {
      await unlock();
      throw error;
    }
  }

  transaction<Result>(work: (tx: Queries) => Promise<Result>): Promise<Result> {
    return this.postgres.transaction((tx) => work(new Queries(tx)));
  }

  async onStop(): Promise<void> {
    await this.postgres.close().finally(this.unlock);
  }
}
