import type { ActiveRequest } from '../chain/stage';
import { ServiceUnavailableError } from '../errors/status-errors';
import { sendError } from '../failure/send-error';

/** The time that a request has until its response starts. The clock stands still while the body is arriving. */
export class Deadline {
  readonly #request: ActiveRequest;
  readonly #limitMs: () => number;
  readonly #abort: (reason: unknown) => void;
  #timer: NodeJS.Timeout | undefined = undefined;
  #isStopped = false;
  #spentMs = 0;
  /** Undefined while the clock stands still. */
  #runningSince: number | undefined = performance.now();

  /** `limitMs` gives the time that the current route allows, and `abort` aborts `ctx.signal`. */
  constructor(request: ActiveRequest, limitMs: () => number, abort: (reason: unknown) => void) {
    this.#request = request;
    this.#limitMs = limitMs;
    this.#abort = abort;
    const { req } = request;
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
    clearTimeout(this.#timer);
    const { res } = this.#request;
    const limitMs = this.#limitMs();
    if (this.#isStopped || this.#runningSince === undefined || limitMs === Infinity || res.headersSent || res.destroyed)
      return;
    const leftMs = limitMs - this.#spentMs - (performance.now() - this.#runningSince);
    this.#timer = setTimeout(() => this.#request.enter(() => this.#expire()), Math.max(leftMs, 0));
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
  }

  #pause(): void {
    if (this.#runningSince !== undefined) this.#spentMs += performance.now() - this.#runningSince;
    this.#runningSince = undefined;
    clearTimeout(this.#timer);
  }

  #run(): void {
    this.#runningSince ??= performance.now();
    this.schedule();
  }

  #expire(): void {
    const request = this.#request;
    const { req, res, state } = request;
    const { step } = state;
    if (res.headersSent) return;
    // Code that reads the body with `for await` emits no `resume`. `requestMs` limits its time instead.
    if (!req.complete && req.listenerCount('readable') > 0) {
      [this.#spentMs, this.#runningSince] = [0, undefined];
      return;
    }
    const hint = step.startsWith('middleware') ? ' Does it call next()?' : '';
    request.log('error', `No answer after ${this.#limitMs()} ms: stalled in ${step}.${hint}`, { step });
    const error = new ServiceUnavailableError('The server took too long to answer.');
    state.cancelResponse();
    // If a filter has stalled, the filters are not run again.
    if (state.hasFailed) sendError(request, error);
    else request.fail(error);
    this.#abort(new DOMException('The deadline has passed.', 'TimeoutError'));
    // The filters get the same time again.
    [this.#spentMs, this.#runningSince] = [0, performance.now()];
    this.schedule();
  }
}
