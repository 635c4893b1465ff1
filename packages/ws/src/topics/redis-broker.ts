import type { Logger } from '@tramline/http';
import type { Broker, BrokerConnection } from './broker';
import { assertRedisClient, duplicate, type RedisClient, type RedisConnection } from './redis-connection';

/** What may wait for a Redis that is connected and does not answer. */
const MAX_UNCONFIRMED_BYTES = 16 * 1024 * 1024;

/** How long the boot waits for the connections, and `close()` for the last messages. */
const WAIT_MS = 3000;

/**
 * Carries topics between instances through one channel of Redis. It opens two connections of its own with the settings
 * of `client`, which is of node-redis or ioredis. Apps that share a Redis server each need their own `channel`.
 *
 * @example
 * const across = (client: Parameters<typeof redisBroker>[0]) => websockets({ broker: redisBroker(client) });
 */
export function redisBroker(client: RedisClient, { channel = 'tramline:topics' }: { channel?: string } = {}): Broker {
  assertRedisClient(client);
  return {
    async connect(receive, logger) {
      const link = new RedisLink(client, channel, logger);
      await link.open(receive);
      return link;
    },
  };
}

class RedisLink implements BrokerConnection {
  readonly #publisher: RedisConnection;
  readonly #subscriber: RedisConnection;
  #isSubscribed = false;
  #isDown = false;
  #isClosed = false;
  #dropped = 0;
  #unconfirmedBytes = 0;
  #lastPublish: Promise<unknown> = Promise.resolve();
  #endWait: () => void = () => {};

  constructor(
    client: RedisClient,
    private readonly channel: string,
    private readonly logger: Logger,
  ) {
    this.#publisher = duplicate(client);
    this.#subscriber = duplicate(client);
  }

  /** An app whose Redis is away still starts, since all else in it may work. */
  async open(receive: (message: string) => void): Promise<void> {
    const settled = new Promise<void>((resolve) => (this.#endWait = resolve));
    this.#subscriber.on('ready', () => {
      // After the first time, the client subscribes again by itself.
      if (this.#isSubscribed) return;
      this.#subscriber.subscribe(this.channel, receive).then(() => {
        this.#isSubscribed = true;
        this.#noteSuccess();
      }, this.#noteFailure);
    });
    for (const connection of [this.#publisher, this.#subscriber]) {
      connection.on('error', this.#noteFailure);
      connection.on('reconnecting', () => this.#noteFailure(new Error('The connection was lost.')));
      connection.on('ready', () => this.#noteSuccess());
      connection.connect().catch(this.#noteFailure);
    }
    if (!(await isInTime(settled))) this.#noteFailure(new Error(`No answer in ${WAIT_MS} ms.`));
  }

  /** Nothing is kept for a Redis that is away: that would fill the memory, and deliver old events late. */
  publish(message: string): void {
    if (!this.#publisher.isReady || this.#unconfirmedBytes > MAX_UNCONFIRMED_BYTES)
      return this.#drop(new Error('Redis is not taking messages.'));
    this.#unconfirmedBytes += message.length;
    this.#lastPublish = this.#publisher
      .publish(this.channel, message)
      .then(() => this.#noteSuccess(), this.#drop)
      .finally(() => (this.#unconfirmedBytes -= message.length));
  }

  async close(): Promise<void> {
    if (this.#publisher.isReady) await isInTime(this.#lastPublish);
    this.#isClosed = true;
    this.#publisher.destroy();
    this.#subscriber.destroy();
  }

  readonly #drop = (error: unknown): void => {
    this.#dropped++;
    this.#noteFailure(error);
  };

  /** An outage is logged once, however many attempts and messages fail in it. */
  readonly #noteFailure = (err: unknown): void => {
    this.#endWait();
    if (this.#isDown || this.#isClosed) return;
    this.#isDown = true;
    this.logger.error({ err }, 'Redis cannot be used, so topics reach only this instance until it is back.');
  };

  #noteSuccess(): void {
    if (!this.#isSubscribed || !this.#publisher.isReady || !this.#subscriber.isReady) return;
    this.#endWait();
    if (!this.#isDown) return;
    this.logger.info({ dropped: this.#dropped }, 'Redis is back, and topics reach every instance again.');
    [this.#isDown, this.#dropped] = [false, 0];
  }
}

async function isInTime(work: Promise<unknown>): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const timeUp = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, WAIT_MS, false)));
  return Promise.race([work.then(() => true), timeUp]).finally(() => clearTimeout(timer));
}
