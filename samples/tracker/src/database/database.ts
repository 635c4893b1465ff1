import { sql } from 'drizzle-orm';
import { AsyncLocalStorage } from 'node:async_hooks';
import { AppLogger, Injectable } from 'tramline';
import { Env } from '../env';
import { connectInMemory, connectToServer, type Connection, type Orm } from './connect';

@Injectable()
export class Database {
  readonly #current = new AsyncLocalStorage<{ orm: Orm; effects: (() => void)[] }>();
  #connection!: Connection;

  constructor(
    private readonly env: Env,
    private readonly log: AppLogger,
  ) {}

  async onStart(): Promise<void> {
    const url = this.env.DATABASE_URL;
    this.#connection = await (url ? connectToServer(url, this.log.warn) : connectInMemory());
  }

  onStop(): Promise<void> {
    return this.#connection.close();
  }

  /** Drizzle, within the caller's transaction if there is one. */
  get orm(): Orm {
    return this.#current.getStore()?.orm ?? this.#connection.orm;
  }

  /** Commits if `work` resolves, and rolls back if it rejects. Within another transaction, it is a part of that one. */
  async transaction<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#current.getStore()) return work();
    const effects: (() => void)[] = [];
    const result = await this.#connection.transaction(async (orm) => {
      const value = await this.#current.run({ orm, effects }, work);
      // If `work` has caught a statement's error, COMMIT would roll back and report nothing. This fails instead.
      await orm.execute(sql`select 1`);
      return value;
    });
    for (const effect of effects) effect();
    return result;
  }

  /** For what cannot be taken back, such as telling others of a write. After a rollback it never runs. */
  afterCommit(effect: () => void): void {
    const current = this.#current.getStore();
    if (current) current.effects.push(effect);
    else effect();
  }
}
