import { isThenable } from '@tramline/core';
import type { Outcome } from '../contracts/steps';
import type { BoundStep } from './bound-step';
import { Deadline } from './deadline';
import { publishEnd } from './diagnostics';
import type { Exchange } from './exchange';
import { onResponseClose } from './response-close';

/** How long a request's providers wait for a handler or finalizer that goes on after the response has closed. */
const SETTLE_MS = 5000;

/** nginx's status for a client that left before it had an answer. */
const CLIENT_LEFT = 499;

/**
 * The end of a request: the response closes, finalizers run, the handler settles, and what the request held is
 * released. A request that is answered at once and holds nothing never has one.
 */
export class Ending {
  closed = false;
  /** The finalizers of the current route. */
  finalizers: readonly BoundStep[] = [];
  /** Ends an answer that would go on for ever, such as an event stream, when the app closes. */
  interrupt: (() => void) | undefined = undefined;

  readonly #exchange: Exchange;
  readonly #startedAt = performance.now();
  #owedFinalizers: readonly BoundStep[] = [];
  #cleanups: (() => unknown)[] | undefined = undefined;
  #controller: AbortController | undefined = undefined;
  #abortReason: unknown = undefined;
  #deadline: Deadline | undefined = undefined;
  #patience: NodeJS.Timeout | undefined = undefined;
  #waitsForHandler = true;
  #releasing: Promise<void> | undefined = undefined;

  constructor(exchange: Exchange) {
    this.#exchange = exchange;
    exchange.runtime.traffic.hold(exchange);
    onResponseClose(exchange.req, exchange.res, () => exchange.enter(() => this.#close()));
  }

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#abortReason) this.#controller.abort(this.#abortReason);
    return this.#controller.signal;
  }

  abort(reason: unknown): void {
    this.#abortReason ??= reason;
    this.#controller?.abort(this.#abortReason);
  }

  startDeadline(): void {
    if (!this.closed && !this.#exchange.res.headersSent) this.#deadline ??= new Deadline(this.#exchange);
  }

  /** The route has changed, and perhaps the time that it allows. */
  changeRoute(finalizers: readonly BoundStep[]): void {
    this.finalizers = finalizers;
    this.#deadline?.schedule();
  }

  /** Keeps the current route's finalizers although the request moves on, because its other steps have run. */
  oweFinalizers(): void {
    this.#owedFinalizers = distinct([...this.#owedFinalizers, ...this.finalizers]);
  }

  /** Runs `cleanup` once the response has closed and the handler has settled. It may be async. */
  onRelease(cleanup: () => unknown): void {
    (this.#cleanups ??= []).push(cleanup);
    this.releaseIfIdle();
  }

  releaseIfIdle(): void {
    if (this.closed && (this.#exchange.busy === 0 || !this.#waitsForHandler)) this.#release();
  }

  /** Gives up on the handler: what the request holds is released as soon as the response has closed. */
  stopWaiting(): void {
    this.#waitsForHandler = false;
    this.#exchange.enter(() => this.releaseIfIdle());
  }

  #close(): void {
    const exchange = this.#exchange;
    const { req, res, result, error } = exchange;
    // Node takes the socket from a response that it has written in full.
    const aborted = !res.writableEnded || !res.writableFinished || res.socket !== null || Boolean(req.socket.errored);
    this.closed = true;
    this.#deadline?.cancel();
    if (aborted) this.abort(new DOMException('The connection has closed.', 'AbortError'));

    const isLate = (req.socket.errored as NodeJS.ErrnoException | null)?.code === 'ERR_HTTP_REQUEST_TIMEOUT';
    const status = res.headersSent ? res.statusCode : isLate ? 408 : CLIENT_LEFT;
    const outcome: Outcome = { status, result, error, aborted, durationMs: performance.now() - this.#startedAt };
    const owed = this.#owedFinalizers;
    this.#finalize(owed.length > 0 ? distinct([...owed, ...this.finalizers]) : this.finalizers, outcome);
    publishEnd(exchange, outcome);
    if (exchange.busy > 0) this.#patience = setTimeout(() => this.stopWaiting(), SETTLE_MS).unref();
    this.releaseIfIdle();
  }

  /** In order, but none waits for another: one that hangs must not keep the rest from running. */
  #finalize(finalizers: readonly BoundStep[], outcome: Outcome): void {
    const exchange = this.#exchange;
    exchange.busy++;
    for (const { label, call } of finalizers) {
      const report = (err: unknown): void => exchange.log('error', `The ${label} failed.`, { err });
      try {
        const returned = call(exchange, exchange, outcome);
        if (isThenable(returned)) void exchange.track(Promise.resolve(returned).catch(report));
      } catch (error) {
        report(error);
      }
    }
    exchange.busy--;
  }

  /** It may run again, for what a handler acquires after the bounded wait. */
  #release(): void {
    const exchange = this.#exchange;
    const { traffic } = exchange.runtime;
    clearTimeout(this.#patience);
    if (!this.#releasing && !this.#cleanups && !exchange.hasProvidersToStop) return traffic.release(exchange);
    const releasing = (this.#releasing = Promise.resolve(this.#releasing).then(() => this.#cleanUp()));
    void releasing.then(() => releasing === this.#releasing && traffic.release(exchange));
  }

  async #cleanUp(): Promise<void> {
    const exchange = this.#exchange;
    await exchange.scope.stop((err, message) => exchange.log('error', message, { err }));
    for (const cleanup of this.#cleanups?.splice(0) ?? []) {
      try {
        await cleanup();
      } catch (err) {
        exchange.log('error', 'Cleaning up after the request failed.', { err });
      }
    }
  }
}

function distinct(steps: readonly BoundStep[]): BoundStep[] {
  return steps.filter((step, index) => steps.findIndex(({ source }) => source === step.source) === index);
}
