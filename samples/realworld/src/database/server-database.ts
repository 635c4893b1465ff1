import { Pool, TypeOverrides, types, type PoolClient } from 'pg';
import { log } from '../log';
import { Database, Queries, type Connection } from './database';

/** A PostgreSQL server, which any number of instances can share. */
export class ServerDatabase extends Database {
  private constructor(private readonly pool: Pool) {
    super(connectionOf(pool));
  }

  static open(connectionString: string): ServerDatabase {
    // Ids and counts stay far below 2^53, and PGlite gives them as numbers too.
    const parsers = new TypeOverrides();
    parsers.setTypeParser(types.builtins.INT8, Number);
    const pool = new Pool({ connectionString, types: parsers, connectionTimeoutMillis: 10_000 });
    // A lost connection is an 'error' event, which would end the process. The pool listens only to idle ones.
    pool.on('connect', (client) => client.on('error', (err) => log.warn({ err }, 'A database connection was lost.')));
    pool.on('error', () => {});
    return new ServerDatabase(pool);
  }

  async transaction<Result>(work: (tx: Queries) => Promise<Result>): Promise<Result> {
    const client = await this.pool.connect();
    let isBroken = false;
    try {
      await client.query('begin');
      const result = await work(new Queries(connectionOf(client)));
      await client.query('commit');
      return result;
    } catch (error) {
      await client.query('rollback').catch(() => (isBroken = true));
      throw error;
    } finally {
      client.release(isBroken);
    }
  }

  onStop(): Promise<void> {
    return this.pool.end();
  }
}

function connectionOf(client: Pool | PoolClient): Connection {
  return { query: (text, values) => client.query(text, values), exec: (script) => client.query(script) };
}
