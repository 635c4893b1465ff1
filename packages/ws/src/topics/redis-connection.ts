import { describeValue } from '@tramline/http';

/** A client of node-redis or of ioredis. */
export interface RedisClient {
  duplicate(...options: never[]): unknown;
}

/** One connection to Redis that reconnects for ever, and subscribes again when it has. */
export interface RedisConnection {
  readonly isReady: boolean;
  on(event: 'ready' | 'reconnecting' | 'error', listener: (error?: unknown) => void): void;
  connect(): Promise<unknown>;
  publish(channel: string, message: string): Promise<unknown>;
  subscribe(channel: string, receive: (message: string) => void): Promise<unknown>;
  destroy(): void;
}

interface Library<Connection> {
  readonly options?: { readonly socket?: object };
  duplicate(options: object): Connection;
}

interface NodeRedis extends RedisConnection {
  readonly isOpen: boolean;
  /** The name of `destroy` before version 5. */
  disconnect(): Promise<void>;
}

interface IoRedis extends Pick<RedisConnection, 'connect' | 'publish'> {
  readonly status: string;
  on(event: string, listener: (...values: string[]) => void): void;
  subscribe(channel: string): Promise<unknown>;
  disconnect(): void;
}

/** The app's own strategy may give up, and topics must not. The random part keeps instances from coming all at once. */
const retryMs = (attempts: number): number => Math.min(50 * 2 ** attempts, 1000) + Math.floor(Math.random() * 100);

export function assertRedisClient(client: RedisClient): void {
  if (typeof client?.duplicate === 'function') return;
  throw new TypeError(`redisBroker() takes a client of node-redis or ioredis, not ${describeValue(client)}.`);
}

/** Another connection with the client's address and credentials. It is not connected yet. */
export function duplicate(client: RedisClient): RedisConnection {
  return 'status' in client
    ? ofIoRedis(client as unknown as Library<IoRedis>)
    : ofNodeRedis(client as Library<NodeRedis>);
}

function ofNodeRedis(client: Library<NodeRedis>): RedisConnection {
  const redis = client.duplicate({ socket: { ...client.options?.socket, reconnectStrategy: retryMs } });
  return {
    get isReady() {
      return redis.isReady;
    },
    on: (event, listener) => redis.on(event, listener),
    connect: () => redis.connect(),
    publish: (channel, message) => redis.publish(channel, message),
    subscribe: (channel, receive) => redis.subscribe(channel, receive),
    destroy: () => void (redis.isOpen && (redis.destroy ?? redis.disconnect).call(redis)),
  };
}

function ofIoRedis(client: Library<IoRedis>): RedisConnection {
  // A command that is sent again may have been carried out already, and an event must not arrive twice.
  const once = { autoResendUnfulfilledCommands: false };
  const redis = client.duplicate({ ...once, lazyConnect: true, autoResubscribe: true, retryStrategy: retryMs });
  return {
    get isReady() {
      return redis.status === 'ready';
    },
    on: (event, listener) => redis.on(event, listener),
    connect: () => redis.connect(),
    publish: (channel, message) => redis.publish(channel, message),
    subscribe(channel, receive) {
      redis.on('message', (_, message) => receive(message!));
      return redis.subscribe(channel);
    },
    destroy: () => redis.disconnect(),
  };
}
