import type { Config } from '../config';
import type { Database } from './database';
import { EmbeddedDatabase } from './embedded-database';
import { migrate } from './migrate';
import { MIGRATIONS } from './migrations';
import { ServerDatabase } from './server-database';

/** Opens the configured database and brings its schema up to date. */
export async function openDatabase({ databaseUrl, dataDir }: Config): Promise<Database> {
  const database = databaseUrl ? ServerDatabase.open(databaseUrl) : await EmbeddedDatabase.open(dataDir);
  try {
    await migrate(database, MIGRATIONS);
    return database;
  } catch (error) {
    await database.onStop();
    throw error;
  }
}
