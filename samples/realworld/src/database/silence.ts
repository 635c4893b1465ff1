// After a failover, a connection may stay open and never answer. A time limit would also cut off a slow migration, or a
// wait for a lock. So when an answer is late, a new connection asks the server whether it is still at work on it.
import { Client, DatabaseError, type PoolClient } from 'pg';

const CHECK_EVERY_MS = 2000;
const CHECK_TIMEOUT_MS = 3000;
const TOO_MANY_CONNECTIONS = '53300';

/** It goes by the text, which the server may cut short, since a pooler such as PgBouncer hides the process's id. */
const RUNNING = `
  select from pg_stat_activity
  where state = 'disabled' or (
    state = 'active' and wait_event_type is distinct from 'Client' and query <> '' and starts_with($1, query)
    and query_start < now() - interval '1 second')`;

/** Calls `onSilent` if the server is not at work on `text`, and sends nothing. Returns a function that ends the watch. */
export function watchForSilence(client: PoolClient, url: string, text: string, onSilent: () => void): () => void {
  const { stream } = client.connection;
  let isOver = false;
  let misses = 0;
  const hear = (): number => (misses = 0);
  const timer = setTimeout(async () => {
    stream.off('data', hear).on('data', hear);
    const isAtWork = await isRunning(url, text);
    if (isOver) return;
    misses = isAtWork ? 0 : misses + 1;
    // One miss proves nothing: the answer may be on its way.
    if (misses < 2) timer.refresh();
    else onSilent();
  }, CHECK_EVERY_MS);

  return () => {
    isOver = true;
    clearTimeout(timer);
    stream.off('data', hear);
  };
}

async function isRunning(connectionString: string, text: string): Promise<boolean> {
  const client = new Client({
    connectionString,
    connectionTimeoutMillis: CHECK_TIMEOUT_MS,
    query_timeout: CHECK_TIMEOUT_MS,
  });
  client.on('error', () => {});
  try {
    await client.connect();
    closeWithoutWaiting(client);
    return (await client.query(RUNNING, [text])).rows.length > 0;
  } catch (error) {
    // A server that is full is alive.
    return error instanceof DatabaseError && error.code === TOO_MANY_CONNECTIONS;
  } finally {
    void client.end();
  }
}

/** After its goodbye, pg waits for the server to close the socket. A silent server never does. */
export function closeWithoutWaiting({ connection: { stream } }: Client | PoolClient): void {
  stream.once('finish', () => stream.destroy());
}
