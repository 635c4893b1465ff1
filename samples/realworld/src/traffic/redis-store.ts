import type { Store } from 'express-rate-limit';
import { RedisStore, type RedisReply } from 'rate-limit-redis';
import { log } from '../log';

export type ClosableStore = Store & { shutdown(): void };

/** Counters that all instances share. */
export async function openRedisStore(url: string): Promise<ClosableStore> {
  // A large library, which an instance on its own does not need.
  const { createClient } = await import('redis');
  let hasConnected = false;
  const client = createClient({
    url,
    // While Redis is away, a request must not wait for it.
    disableOfflineQueue: true,
    // A wrong address fails the start, and a later outage is sat out.
    socket: { reconnectStrategy: (_retries, cause) => (hasConnected ? 500 : cause) },
  });
  client.on('error', (err: unknown) => log.warn({ err }, 'Redis cannot be reached.'));
  await client.connect();
  hasConnected = true;

  const store = new RedisStore({ sendCommand: (...command) => client.sendCommand<RedisReply>(command) });
  return Object.assign(store, { shutdown: () => client.destroy() });
}
