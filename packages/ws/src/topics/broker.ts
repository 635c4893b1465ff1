import type { Logger } from '@tramline/http';

/** Carries what is published from each instance of an app to all the others. `redisBroker` makes one. */
export interface Broker {
  /**
   * Called when an app starts. From then on, `receive` gets the messages that any instance publishes, in their order.
   * It may get this instance's own too.
   */
  connect(
    receive: (message: string) => void,
    logger: Logger,
  ): Promise<{
    /** A throw or a rejection is logged. */
    publish(message: string): unknown;
    /** Called when the app stops, and awaited. */
    close(): unknown;
  }>;
}

export type BrokerConnection = Awaited<ReturnType<Broker['connect']>>;

export function isBroker(value: unknown): value is Broker {
  // A Redis client has a `connect` too, and is easily given in a broker's place.
  return typeof (value as Broker | undefined)?.connect === 'function' && !('duplicate' in (value as object));
}
