/** What is done to all connections together. */
export interface OpenConnection {
  /** Pings the client, or closes the connection if it has been silent since the last call. */
  checkHeartbeat(): void;
  /** Takes no more messages, and closes once those that it has are answered. */
  closeWhenIdle(): void;
  /** Closes now, although a handler is running. */
  closeNow(): void;
  /** Releases all that the connection holds, although a handler is running. */
  abandon(): Promise<void>;
}

/** The connections of one app. One counts until its socket has closed and its last handler has ended. */
export class OpenConnections {
  isClosing = false;
  readonly #all = new Set<OpenConnection>();
  readonly #heartbeatMs: number;
  #heartbeat: NodeJS.Timeout | undefined = undefined;
  #onEmpty: (() => void) | undefined = undefined;

  constructor(heartbeatMs: number) {
    this.#heartbeatMs = heartbeatMs;
  }

  add(connection: OpenConnection): void {
    this.#all.add(connection);
    if (this.#heartbeatMs === Infinity) return;
    // Timers run before sockets are read, so after a pause of the process an answer may be there and not yet seen.
    this.#heartbeat ??= setInterval(setImmediate, this.#heartbeatMs, this.#checkHeartbeats).unref();
  }

  delete(connection: OpenConnection): void {
    this.#all.delete(connection);
    if (this.#all.size > 0) return;
    clearInterval(this.#heartbeat);
    this.#heartbeat = undefined;
    this.#onEmpty?.();
  }

  /** Handlers have half of the time to answer, so that every client has its close code before the time is up. */
  async closeAll(limitMs: number): Promise<void> {
    this.isClosing = true;
    for (const connection of this.#all) connection.closeWhenIdle();
    await this.#untilEmpty(limitMs / 2);
    for (const connection of this.#all) connection.closeNow();
    await this.#untilEmpty(limitMs / 2);
    await Promise.all([...this.#all].map((connection) => connection.abandon()));
  }

  async #untilEmpty(limitMs: number): Promise<void> {
    if (this.#all.size === 0) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#onEmpty = resolve;
      if (limitMs !== Infinity) timer = setTimeout(resolve, limitMs);
    });
    clearTimeout(timer);
  }

  readonly #checkHeartbeats = (): void => {
    for (const connection of this.#all) connection.checkHeartbeat();
  };
}
