import { isThenable } from '@tramline/core';
import { NotFoundError } from '../errors/status-errors';
import type { HttpRequest } from './http-request';
import { OWNER } from './owner';

/** How a method of `res` that answers later than it returns gives the request back. Nothing here throws. */
export class Handover {
  readonly #req: HttpRequest;
  /** Read now, because a router changes `req.next` as the request moves. */
  readonly #routerNext: HttpRequest['next'];

  constructor(req: HttpRequest) {
    this.#req = req;
    this.#routerNext = req.next;
  }

  /** Tells the chain that an answer is coming, so that it sends none of its own. */
  promiseAnswer(): void {
    this.#setAnswering(true);
  }

  /** Express's `next`. Outside a router an error goes to the filters, and passing on is a 404. */
  readonly next = (error?: unknown): void => {
    if (!this.#routerNext) return this.#fail(error && error !== 'route' && error !== 'router' ? error : undefined);
    this.#withdraw();
    try {
      this.#routerNext(error);
    } catch (thrown) {
      this.#fail(thrown);
    }
  };

  /** Leaves the answer to a user's callback. */
  callBack(callback: () => unknown): void {
    this.#withdraw();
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
    const owner = this.#req[OWNER];
    // The flag shows the chain that the error is from an answer, which may be a filter's.
    this.#setAnswering(true);
    if (owner) owner.fail(error);
    else this.#req.res.destroy();
  }

  #withdraw(): void {
    if (!this.#req.res.headersSent) this.#setAnswering(false);
  }

  #setAnswering(answering: boolean): void {
    const owner = this.#req[OWNER];
    if (owner) owner.answering = answering;
  }
}
