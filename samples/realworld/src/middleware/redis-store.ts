import type { IncrementResponse, Store } from 'express-rate-limit';
import { RedisStore, type RedisReply } from 'rate-limit-redis';
import { log } from '../log';

export type ClosableStore = Store & { shutdown(): void };

const PATIENCE_MS = 2000;

/** A Redis that has gone silent, with its connection still open, would otherwise hold up every request. */
class ImpatientStore extends RedisStore {
  onSilence = (): void => {};

  override increment(key: string): Promise<IncrementResponse> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        reject(new Error('Redis did not answer in time.'));
        this.onSilence();
      }, PATIENCE_MS);
      void super
        .increment(key)
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    });
  }
}

/** Counters that all instances share. */
export async function openRedisStore(url: string): Promise<ClosableStore> {
  // A large library, which an instance on its own does not need.
  const { createClient } = await import('redis');
  let hasConnected = false;
  const client = createClient({
    url,
    // While Redis is away, a request must not wait for it.
    disableOfflineQueue: true,
    commandsQueueMaxLength: 10_000,
    // A wrong address fails the start, and a later outage is sat out.
    socket: { reconnectStrategy: (_retries, cause) => (hasConnected ? 500 : cause), socketTimeout: 3 * PATIENCE_MS },
    // With the socket's timeout, this ends a connection that is silent while it is idle or being set up.
    pingInterval: PATIENCE_MS,
  });
  client.on('error', (err: unknown) => log.warn({ err }, 'Redis cannot be reached.'));
  await client.connect();
  hasConnected = true;

  const store = new ImpatientStore({ sendCommand: (...command) => client.sendCommand<RedisReply>(command) });
  // The client reconnects only when its connection closes, and a silent one may never close.
  store.onSilence = () => {
    if (!client.isReady) return;
    client.destroy();
    client.connect().catch((err: unknown) => log.warn({ err }, 'Redis cannot be reached.'));
  };
  return Object.assign(store, { shutdown: () => client.destroy() });
}
