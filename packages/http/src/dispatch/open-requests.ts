import type { ActiveRequest } from '../chain/stage';
import type { RequestEnd } from './request-end';

export type OpenRequest = ActiveRequest & { readonly end: RequestEnd; readonly isFinished: boolean };

/** The requests of one app that are under way. */
export class OpenRequests {
  #isClosing = false;
  readonly #watched = new Set<OpenRequest>();
  #unwatched: OpenRequest[] = [];

  /** Set when the app starts to close. From then on, each response closes its connection. */
  get isClosing(): boolean {
    return this.#isClosing;
  }

  /** Those that have a `RequestEnd`, and that it has not yet released. */
  get watched(): ReadonlySet<OpenRequest> {
    return this.#watched;
  }

  /** Whether some request from this turn of the event loop may yet join `watched`. */
  get hasUnwatched(): boolean {
    return this.#unwatched.length > 0;
  }

  /**
   * Takes a request that was not finished when its chain first returned. Most such requests only await promises that
   * have settled already, so timers and listeners are put off to the end of this turn of the event loop.
   */
  watchLater(request: OpenRequest): void {
    if (this.#unwatched.push(request) === 1) setImmediate(this.#watchUnfinished);
  }

  /** Adds the request to `watched`, and returns a function that removes it. */
  watch(request: OpenRequest): () => void {
    this.#watched.add(request);
    return () => void this.#watched.delete(request);
  }

  /** Makes every response that has not started say `Connection: close`. */
  beginClosing(): void {
    this.#isClosing = true;
    for (const { res } of [...this.#watched, ...this.#unwatched]) res.shouldKeepAlive = false;
  }

  readonly #watchUnfinished = (): void => {
    const requests = this.#unwatched;
    this.#unwatched = [];
    for (const request of requests) if (!request.isFinished) request.end.startDeadline();
  };
}
