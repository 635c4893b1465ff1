/** One open connection, as `@Socket()` gives it. Once it has closed, its methods do nothing. */
// A class, so that `@Socket() socket: LiveSocket` compiles under isolatedModules without `import type`.
export abstract class LiveSocket {
  /** Names the connection in log lines. It is the id of the request that opened it. */
  abstract readonly id: string;
  /** Why the connection has closed, or `undefined` while it is open. */
  abstract readonly closeCode: number | undefined;

  /** Sends `{ event, data }` to this client, under the output rules. */
  abstract send(event: string, data?: unknown): void;
  /** Sends this client all that is published to the topic, until it unsubscribes or closes. */
  abstract subscribe(topic: string): void;
  abstract unsubscribe(topic: string): void;
  /** Closes the connection, and drops its messages that are waiting. An app's own codes are 4000 to 4999. */
  abstract close(code?: number, reason?: string): void;
}
