import { isThenable } from '@tramline/core';
import { fromMiddleware } from '../errors/read-error';
import { isComplete } from '../protocol/single-response';
import type { BoundStep } from './bound-step';
import type { Stage, ActiveRequest } from './stage';

/**
 * Runs one `(req, res, next)`. The chain does not wait for its promise, because it may call `next` later, twice or
 * never.
 */
export function middlewareStage({ label, call }: BoundStep, next: Stage): Stage {
  const proceed: Stage = (request) => {
    const { res } = request;
    if (!res.headersSent && !request.state.isResponding) next(request);
    else if (res.headersSent && !isComplete(res)) {
      request.log('warn', `The ${label} has begun the answer, so it must end it: its next() runs nothing.`);
    }
  };
  return (request) => {
    let wasCalled = false;
    const done = (signal?: unknown): void => {
      if (wasCalled) return calledAgain(request, label, signal);
      wasCalled = true;
      request.saveAsyncContext();
      if (!signal) request.resume(proceed);
      else if (signal === 'route' || signal === 'router') request.resume(() => leaveRoute(request, signal));
      else request.fail(fromMiddleware(signal));
    };
    request.state.enterStep(label);
    request.state.exposeHeaders();
    let returned: unknown;
    try {
      returned = call(request, request.req, request.res, done);
    } catch (error) {
      return request.fail(fromMiddleware(error));
    }
    // The middleware may have entered an AsyncLocalStorage, and then sent the response itself.
    if (!wasCalled) request.saveAsyncContext();
    if (isThenable(returned))
      void request.track(Promise.resolve(returned).catch((error) => request.fail(fromMiddleware(error))));
  };
}

/**
 * App middleware runs once for each request, even if the request moves between routes. It may also change the route.
 */
export function appMiddlewareStage(step: BoundStep, next: Stage): Stage {
  const run = middlewareStage(step, (request) => {
    const { routing } = request;
    if (routing.isRewritten) return routing.rematch();
    // Middleware may replace `req.params`, which is harmless in Express, because the route sets them after this step.
    routing.restoreParams();
    next(request);
  });
  return (request) => (request.routing.claimRun(step.source) ? run(request) : next(request));
}

function leaveRoute({ res, routing }: ActiveRequest, signal: 'route' | 'router'): void {
  if (res.headersSent) return;
  routing.keepFinalizers();
  routing.nextRoute(signal === 'router');
}

export function isError(signal: unknown): boolean {
  return Boolean(signal) && signal !== 'route' && signal !== 'router';
}

/** Timeouts and response validators call `next()` first, and `next(error)` when they find something wrong. */
export function calledAgain(request: ActiveRequest, label: string, signal: unknown): void {
  if (isError(signal) && !request.res.headersSent) return request.fail(fromMiddleware(signal));
  request.log(
    'warn',
    `The ${label} called next() more than once. Only the first call counts.`,
    signal ? { err: signal } : {},
  );
}
