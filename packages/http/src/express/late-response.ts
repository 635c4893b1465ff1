import { isThenable } from '@tramline/core';
import { NotFoundError } from '../errors/status-errors';
import { linkOf } from '../state/request-link';
import type { HttpRequest } from './http-request';

/**
 * A response that a method of `res` sends after it has returned. If sending fails, this gives the error to the chain.
 * No method here throws.
 */
export class LateResponse {
  readonly #req: HttpRequest;
  /** Read now, because a router changes `req.next` as the request moves. */
  readonly #routerNext: HttpRequest['next'];

  constructor(req: HttpRequest) {
    this.#req = req;
    this.#routerNext = req.next;
  }

  /** Tells the chain that a response is coming, so that it sends none of its own. */
  begin(): void {
    linkOf(this.#req)?.state.beginResponse();
  }

  /** Express's `next`. Outside a router an error goes to the filters, and passing on is a 404. */
  readonly next = (error?: unknown): void => {
    if (!this.#routerNext) return this.#fail(error && error !== 'route' && error !== 'router' ? error : undefined);
    this.#cancel();
    try {
      this.#routerNext(error);
    } catch (thrown) {
      this.#fail(thrown);
    }
  };

  /** Leaves the response to a user's callback. */
  callBack(callback: () => unknown): void {
    this.#cancel();
    this.guard(callback);
  }

  /** Runs `work`, and hands on what it throws or rejects with. */
  guard(work: () => unknown): void {
    const fail = (error: unknown): void => this.next(error || new Error('A callback failed without an error.'));
    try {
      const returned = work();
      if (isThenable(returned)) returned.then(undefined, fail);
    } catch (error) {
      fail(error);
    }
  }

  #fail(error: unknown = new NotFoundError()): void {
    const link = linkOf(this.#req);
    // If a filter began this response, the error goes to the next filter only while the state says that a response is
    // being sent.
    this.begin();
    if (link) link.fail(error);
    else this.#req.res.destroy();
  }

  #cancel(): void {
    if (!this.#req.res.headersSent) linkOf(this.#req)?.state.cancelResponse();
  }
}
