import type { OnStop } from 'tramline';
import { ConstraintViolation } from './constraint-violation';
import type { Sql } from './sql';

/** The little that is needed of a driver. pg and PGlite each offer it under other names. */
export interface Connection {
  query<Row extends object>(text: string, values: unknown[]): Promise<{ rows: Row[] }>;
  exec(script: string): Promise<unknown>;
}

/** Runs statements, inside a transaction or outside. */
export class Queries {
  constructor(private readonly connection: Connection) {}

  async query<Row extends object>(statement: Sql): Promise<Row[]> {
    const { text, values } = statement.compile();
    try {
      return (await this.connection.query<Row>(text, values)).rows;
    } catch (error) {
      throw ConstraintViolation.from(error) ?? error;
    }
  }

  async first<Row extends object>(statement: Sql): Promise<Row | undefined> {
    return (await this.query<Row>(statement))[0];
  }

  /** For a statement that cannot come back empty, such as a count or a plain insert. */
  async one<Row extends object>(statement: Sql): Promise<Row> {
    const row = await this.first<Row>(statement);
    if (!row) throw new Error(`No row came of: ${statement.compile().text}`);
    return row;
  }

  /** Runs several statements that have no parameters. Never give it a user's text. */
  async exec(script: string): Promise<void> {
    await this.connection.exec(script);
  }
}

/** PostgreSQL, embedded or on a server. Being a class, it is also the token that it is injected by. */
export abstract class Database extends Queries implements OnStop {
  /** Commits if `work` resolves, and rolls back if it rejects. */
  abstract transaction<Result>(work: (tx: Queries) => Promise<Result>): Promise<Result>;

  abstract onStop(): Promise<void>;
}
