import type { HttpRequest, HttpResponse } from '@tramline/http';

/** Takes an error, `'route'`, `'router'` or nothing. */
export type Next = (signal?: unknown) => void;

export type Handler = (req: HttpRequest, res: HttpResponse, next: Next) => unknown;

export type ErrorHandler = (error: unknown, req: HttpRequest, res: HttpResponse, next: Next) => unknown;

/** Runs a handler if it is of the kind that is due. As in Express, four parameters mark one that takes errors. */
export function runHandler(
  handler: Handler | ErrorHandler,
  error: unknown,
  req: HttpRequest,
  res: HttpResponse,
  next: Next,
): void {
  if (error ? handler.length !== 4 : handler.length > 3) return next(error);
  try {
    const returned = error ? (handler as ErrorHandler)(error, req, res, next) : (handler as Handler)(req, res, next);
    onRejection(returned, next);
  } catch (thrown) {
    next(thrown);
  }
}

/** Hands on the failure of a function that may have been async. */
export function onRejection(returned: unknown, fail: (error: unknown) => void): void {
  if (typeof (returned as PromiseLike<unknown> | undefined)?.then !== 'function') return;
  (returned as PromiseLike<unknown>).then(undefined, (error) => fail(error || new Error('Rejected promise')));
}

/** The functions in the arguments of `use` or of a verb, which may be in lists. */
export function handlersIn(args: readonly unknown[]): (Handler | ErrorHandler)[] {
  const handlers = args.flat(Infinity);
  if (handlers.length === 0 || handlers.some((each) => typeof each !== 'function')) {
    throw new TypeError('Middleware and handlers must be functions, and there must be at least one.');
  }
  return handlers as Handler[];
}
