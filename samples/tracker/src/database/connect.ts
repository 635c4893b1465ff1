import { PGlite } from '@electric-sql/pglite';
import { drizzle as onServer } from 'drizzle-orm/node-postgres';
import { migrate as migrateServer } from 'drizzle-orm/node-postgres/migrator';
import type { PgDatabase, PgQueryResultHKT } from 'drizzle-orm/pg-core';
import { drizzle as inMemory } from 'drizzle-orm/pglite';
import { migrate as migrateMemory } from 'drizzle-orm/pglite/migrator';
import { join } from 'node:path';
import { Client, Pool } from 'pg';

export type Orm = PgDatabase<PgQueryResultHKT>;

export interface Connection {
  readonly orm: Orm;
  transaction<Result>(work: (orm: Orm) => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}

const MIGRATIONS = { migrationsFolder: join(__dirname, '../../migrations') };

export async function connectInMemory(): Promise<Connection> {
  const client = await PGlite.create();
  const orm = inMemory({ client });
  await migrateMemory(orm, MIGRATIONS);
  return { orm, transaction: (work) => orm.transaction(work), close: () => client.close() };
}

export async function connectToServer(connectionString: string, onError: (error: Error) => void): Promise<Connection> {
  const options = { connectionString, connectionTimeoutMillis: 5000 };
  const client = new Client(options).on('error', onError);
  await client.connect();
  try {
    // Instances that start together wait here in turn. The lock ends with the connection.
    await client.query("select pg_advisory_lock(hashtext('tracker migrations'))");
    await migrateServer(onServer({ client }), MIGRATIONS);
  } finally {
    await client.end();
  }

  // A connection that breaks would end the process if nothing listened. The pool repeats the errors of idle ones.
  const pool = new Pool(options).on('connect', (each) => each.on('error', onError)).on('error', () => {});
  return {
    orm: onServer({ client: pool }),
    // Given the pool itself, Drizzle would never return a connection on which BEGIN has failed.
    async transaction(work) {
      const own = await pool.connect();
      return onServer({ client: own })
        .transaction(work)
        .finally(() => own.release());
    },
    close: () => pool.end(),
  };
}
