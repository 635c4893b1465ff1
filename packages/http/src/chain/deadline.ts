import { ServiceUnavailableError } from '../errors/status-errors';
import type { Exchange } from './exchange';

/** The time that a request has until its answer starts. The clock stands still while the body is arriving. */
export class Deadline {
  readonly #exchange: Exchange;
  #timer: NodeJS.Timeout | undefined = undefined;
  #spentMs = 0;
  /** Undefined while the clock stands still. */
  #runningSince: number | undefined = performance.now();

  constructor(exchange: Exchange) {
    this.#exchange = exchange;
    const { req } = exchange;
    if (!req.complete) {
      const pause = (): void => void (req.complete || this.#pause());
      if (req.readableFlowing === null) req.once('resume', pause);
      else pause();
      req.once('end', () => this.#run());
    }
    this.schedule();
  }

  /** Sets the timer for what is left of the current route's time. */
  schedule(): void {
    this.cancel();
    const { chain, res } = this.#exchange;
    if (this.#runningSince === undefined || chain.timeoutMs === Infinity || res.headersSent || res.destroyed) return;
    const leftMs = chain.timeoutMs - this.#spentMs - (performance.now() - this.#runningSince);
    this.#timer = setTimeout(() => this.#exchange.enter(() => this.#expire()), Math.max(leftMs, 0));
  }

  cancel(): void {
    clearTimeout(this.#timer);
  }

  #pause(): void {
    if (this.#runningSince !== undefined) this.#spentMs += performance.now() - this.#runningSince;
    this.#runningSince = undefined;
    this.cancel();
  }

  #run(): void {
    this.#runningSince ??= performance.now();
    if (!this.#exchange.ending.closed) this.schedule();
  }

  #expire(): void {
    const exchange = this.#exchange;
    const { req, res, step, chain } = exchange;
    if (res.headersSent) return;
    // A reader that iterates the body emits no `resume`. Its time is bounded by `requestMs`.
    if (!req.complete && req.listenerCount('readable') > 0) {
      [this.#spentMs, this.#runningSince] = [0, undefined];
      return;
    }
    const hint = step.startsWith('middleware') ? ' Does it call next()?' : '';
    exchange.log('error', `No answer after ${chain.timeoutMs} ms: stalled in ${step}.${hint}`, { step });
    const error = new ServiceUnavailableError('The server took too long to answer.');
    exchange.answering = false;
    // A filter that stalls gets no second turn.
    if (exchange.failed) exchange.runtime.sendError(exchange, error);
    else exchange.fail(error);
    exchange.ending.abort(new DOMException('The deadline has passed.', 'TimeoutError'));
    [this.#spentMs, this.#runningSince] = [0, performance.now()];
    this.schedule();
  }
}
