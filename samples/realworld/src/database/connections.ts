import { Pool, TypeOverrides, types, type PoolClient, type QueryResult } from 'pg';
import { log } from '../log';
import { ConstraintViolation } from './constraint-violation';
import type { Connection } from './database';
import { closeWithoutWaiting, watchForSilence } from './silence';

/** A pool that replaces its connections when they go silent. */
export class Connections {
  readonly #pool: Pool;
  /** The connections that were made since one last went silent. Older ones have most likely gone silent too. */
  #trusted = new WeakSet<PoolClient>();

  constructor(private readonly url: string) {
    // Ids and counts stay far below 2^53, and PGlite gives them as numbers too.
    const parsers = new TypeOverrides();
    parsers.setTypeParser(types.builtins.INT8, Number);
    this.#pool = new Pool({ connectionString: url, types: parsers, connectionTimeoutMillis: 10_000 });
    this.#pool.on('connect', (client) => {
      this.#trusted.add(client);
      closeWithoutWaiting(client);
      // A lost connection is an 'error' event, which would end the process. The pool listens only to idle ones.
      client.on('error', (err) => log.warn({ err }, 'A database connection was lost.'));
    });
    this.#pool.on('error', () => {});
  }

  /** Lends `work` a connection. After `discard`, it does not go back to the pool. */
  async use<Result>(work: (connection: Connection, discard: () => void) => Promise<Result>): Promise<Result> {
    const client = await this.#take();
    const discard = (): void => void this.#trusted.delete(client);
    const query = (text: string, values?: unknown[]): Promise<QueryResult> => this.#query(client, text, values);
    try {
      return await work({ query, exec: query }, discard);
    } finally {
      client.release(!this.#trusted.has(client));
    }
  }

  end(): Promise<void> {
    return this.#pool.end();
  }

  async #take(): Promise<PoolClient> {
    for (;;) {
      const client = await this.#pool.connect();
      if (this.#trusted.has(client)) return client;
      client.release(true);
    }
  }

  async #query(client: PoolClient, text: string, values?: unknown[]): Promise<QueryResult> {
    const endWatch = watchForSilence(client, this.url, text, () => {
      this.#trusted = new WeakSet();
      client.connection.stream.destroy(new Error('The database connection has gone silent.'));
    });
    try {
      return await client.query(text, values);
    } catch (error) {
      // The server may be about to close the connection, or may have become a read-only standby.
      if (!ConstraintViolation.from(error)) this.#trusted.delete(client);
      throw error;
    } finally {
      endWatch();
    }
  }
}
