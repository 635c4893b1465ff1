import { isThenable } from '@tramline/core';
import type { ActiveRequest, EndHooks } from '../chain/stage';
import type { Outcome } from '../contracts/steps';
import { onResponseClose } from '../protocol/response-close';
import { Deadline } from './deadline';
import { publishEnd } from './diagnostics';
import type { RequestRouting } from './request-routing';

/** How long a request's providers wait for a handler or finalizer that goes on after the response has closed. */
const SETTLE_MS = 5000;

/** nginx's status for a client that left before it had a response. */
const CLIENT_LEFT = 499;

type EndingRequest = ActiveRequest & { readonly routing: RequestRouting; readonly hasProvidersToStop: boolean };

/**
 * Ends a request in this order: the response closes, the finalizers run, the app's promises settle, and the request's
 * resources are released. It is not made for a request that responds at once and holds no resources.
 */
export class RequestEnd implements EndHooks {
  readonly #request: EndingRequest;
  #onReleased: () => void;
  readonly #startedAt = performance.now();
  #isClosed = false;
  #waitsForWork = true;
  #cleanups: (() => unknown)[] | undefined = undefined;
  #stopForAppClosing: (() => void) | undefined = undefined;
  #controller: AbortController | undefined = undefined;
  #abortReason: unknown = undefined;
  #deadline: Deadline | undefined = undefined;
  #settleTimer: NodeJS.Timeout | undefined = undefined;
  #releasing: Promise<void> | undefined = undefined;

  constructor(request: EndingRequest, onReleased: () => void) {
    this.#request = request;
    this.#onReleased = onReleased;
    onResponseClose(request.req, request.res, () => request.enter(() => this.#close()));
  }

  /** Whether the response is complete or its connection is lost. */
  get isClosed(): boolean {
    return this.#isClosed;
  }

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#abortReason) this.#controller.abort(this.#abortReason);
    return this.#controller.signal;
  }

  startDeadline(): void {
    const request = this.#request;
    if (this.#isClosed || request.res.headersSent) return;
    this.#deadline ??= new Deadline(
      request,
      () => request.routing.chain.timeoutMs,
      (reason) => this.#abort(reason),
    );
  }

  /** Another route may allow another time. */
  rescheduleDeadline(): void {
    this.#deadline?.schedule();
  }

  onRelease(cleanup: () => unknown): void {
    (this.#cleanups ??= []).push(cleanup);
    this.releaseIfIdle();
  }

  /** Calls back when the response has closed, and nothing more of the request is waited for. Ask before then. */
  whenReleased(callback: () => void): void {
    const earlier = this.#onReleased;
    this.#onReleased = () => {
      this.#onReleased = earlier;
      earlier();
      callback();
    };
  }

  onAppClosing(stop: () => void): void {
    this.#stopForAppClosing = stop;
  }

  /** Ends a response that would go on for ever, if this is one. */
  stopEndlessResponse(): void {
    const stop = this.#stopForAppClosing;
    if (!stop) return;
    this.#stopForAppClosing = undefined;
    this.#request.enter(() => {
      stop();
      this.#abort(new DOMException('The app is closing.', 'AbortError'));
    });
  }

  releaseIfIdle(): void {
    if (this.#isClosed && !(this.#waitsForWork && this.#request.state.hasPendingWork)) this.#release();
  }

  /** Gives up on the handler: what the request holds is released as soon as the response has closed. */
  stopWaiting(): void {
    this.#waitsForWork = false;
    this.#request.enter(() => this.releaseIfIdle());
  }

  #abort(reason: unknown): void {
    this.#abortReason ??= reason;
    this.#controller?.abort(this.#abortReason);
  }

  #close(): void {
    const request = this.#request;
    const { req, res, state } = request;
    const { result, error } = state;
    // The server takes the connection from a response that it has written in full. Bun then gives it a stand-in.
    const isWritten = res.writableEnded && res.writableFinished && res.socket !== req.socket;
    const aborted = !isWritten || Boolean(req.socket.errored);
    this.#isClosed = true;
    this.#deadline?.stop();
    if (aborted) this.#abort(new DOMException('The connection has closed.', 'AbortError'));

    const isLate = (req.socket.errored as NodeJS.ErrnoException | null)?.code === 'ERR_HTTP_REQUEST_TIMEOUT';
    const status = res.headersSent ? res.statusCode : isLate ? 408 : CLIENT_LEFT;
    const outcome: Outcome = { status, result, error, aborted, durationMs: performance.now() - this.#startedAt };
    this.#runFinalizers(outcome);
    publishEnd(request, outcome);
    if (state.hasPendingWork) this.#settleTimer = setTimeout(() => this.stopWaiting(), SETTLE_MS).unref();
    this.releaseIfIdle();
  }

  /** The finalizers start in order, but none waits for another, so that one that hangs does not block the rest. */
  #runFinalizers(outcome: Outcome): void {
    const request = this.#request;
    // This counts as work, so that nothing is released between two finalizers.
    request.state.startWork();
    for (const { label, call } of request.routing.finalizers) {
      const report = (err: unknown): void => request.log('error', `The ${label} failed.`, { err });
      try {
        const returned = call(request, request, outcome);
        if (isThenable(returned)) void request.track(Promise.resolve(returned), report);
      } catch (error) {
        report(error);
      }
    }
    request.state.finishWork();
  }

  /** This may run a second time, for resources that a handler acquires after the wait for it has ended. */
  #release(): void {
    clearTimeout(this.#settleTimer);
    if (!this.#releasing && !this.#cleanups && !this.#request.hasProvidersToStop) return this.#onReleased();
    const releasing = (this.#releasing = Promise.resolve(this.#releasing).then(() => this.#cleanUp()));
    void releasing.then(() => releasing === this.#releasing && this.#onReleased());
  }

  async #cleanUp(): Promise<void> {
    const request = this.#request;
    if (!request.scope.isTakenOver) await request.scope.stop((err, message) => request.log('error', message, { err }));
    for (const cleanup of this.#cleanups?.splice(0) ?? []) {
      try {
        await cleanup();
      } catch (err) {
        request.log('error', 'Cleaning up after the request failed.', { err });
      }
    }
  }
}
