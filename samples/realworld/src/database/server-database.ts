import { Connections } from './connections';
import { Database, Queries } from './database';

/** If the connection goes silent, the server would otherwise keep the transaction's locks for hours. */
const BEGIN = "begin; set local idle_in_transaction_session_timeout = '10s'";

/** A PostgreSQL server, which any number of instances can share. */
export class ServerDatabase extends Database {
  private constructor(private readonly connections: Connections) {
    super({
      query: (text, values) => connections.use((connection) => connection.query(text, values)),
      exec: (script) => connections.use((connection) => connection.exec(script)),
    });
  }

  static open(connectionString: string): ServerDatabase {
    return new ServerDatabase(new Connections(connectionString));
  }

  transaction<Result>(work: (tx: Queries) => Promise<Result>): Promise<Result> {
    return this.connections.use(async (connection, discard) => {
      try {
        await connection.exec(BEGIN);
        const result = await work(new Queries(connection));
        await connection.exec('commit');
        return result;
      } catch (error) {
        await connection.exec('rollback').catch(discard);
        throw error;
      }
    });
  }

  onStop(): Promise<void> {
    return this.connections.end();
  }
}
