import type { Exchange } from './exchange';

/** The requests of one app that are under way. */
export class Traffic {
  /** Set when the app starts to close: from then on, each answer closes its connection. */
  closing = false;
  readonly #held = new Set<Exchange>();
  #unfinished: Exchange[] = [];

  get held(): ReadonlySet<Exchange> {
    return this.#held;
  }

  /** Whether some request from this turn of the event loop may yet join `held`. */
  get hasUnwatched(): boolean {
    return this.#unfinished.length > 0;
  }

  /**
   * Takes a request that was not done when its chain first returned. Most such requests only await promises that are
   * already settled, so timers and listeners are put off to the end of this turn of the event loop, and seldom needed.
   */
  watchLater(exchange: Exchange): void {
    if (this.#unfinished.push(exchange) === 1) setImmediate(this.#watchUnfinished);
  }

  hold(exchange: Exchange): void {
    this.#held.add(exchange);
  }

  release(exchange: Exchange): void {
    this.#held.delete(exchange);
  }

  /** Makes every answer that has not started say `Connection: close`. */
  beginClosing(): void {
    this.closing = true;
    for (const { res } of [...this.#held, ...this.#unfinished]) res.shouldKeepAlive = false;
  }

  readonly #watchUnfinished = (): void => {
    const unfinished = this.#unfinished;
    this.#unfinished = [];
    for (const exchange of unfinished) if (!exchange.isDone) exchange.ending.startDeadline();
  };
}
