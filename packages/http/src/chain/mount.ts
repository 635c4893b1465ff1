import { isThenable, type Container } from '@tramline/core';
import { UNNAMED } from '../compile/pattern/parse-pattern';
import type { MiddlewarePlan, MountPlan, StepPlan } from '../compile/plan';
import type { NextFunction } from '../contracts/steps';
import { NotFoundError } from '../errors/status-errors';
import { captureParams } from '../routing/capture';
import { findPrefix } from '../routing/prefix';
import { leadingSegments } from '../routing/request-path';
import { bindStep, type BoundStep } from './bound-step';
import { calledAgain, isError, middlewareStage } from './middleware';
import type { Stage, ActiveRequest } from './stage';

/**
 * A `mount()` in the app's middleware. It runs again if the request moves to a URL where its path matches other text.
 */
export function mountStage(
  plan: MiddlewarePlan,
  { prefixes, handlers }: MountPlan,
  container: Container,
  next: Stage,
): Stage {
  const { source } = plan;
  const runHandlers = composeHandlers(handlers, container);
  const afterMount: Stage = (request) => {
    if (request.routing.isRewritten) request.routing.forward(request.req.url, 'rewrite');
    else next(request);
  };
  const stages = prefixes.map((prefix) => {
    const call: BoundStep['call'] = (request, _req, _res, done) =>
      runHandlers(request, prefix.length, captureParams(prefix, request.routing.path, false), (signal) =>
        (done as NextFunction)(signal === 'router' ? new NotFoundError() : signal),
      );
    return middlewareStage({ label: `middleware ${plan.name}`, source, arity: 3, call }, afterMount);
  });

  return (request) => {
    const index = findPrefix(prefixes, request.routing.path);
    if (index < 0) return next(request);
    const base = leadingSegments(request.routing.url, prefixes[index]!.length);
    if (request.routing.claimRun(source, base)) stages[index]!(request);
    else next(request);
  };
}

/**
 * A `mount()` in `controllers`. It ends the chain of a wildcard route, and a request that it passes on goes to the next
 * route.
 */
export function mountedEndpoint(handlers: readonly StepPlan[], container: Container): Stage {
  const runHandlers = composeHandlers(handlers, container);
  const call: BoundStep['call'] = (request, _req, _res, done) => {
    const prefixLength = request.routing.segments.length - 1;
    // The handlers find the rest in req.url, as in Express.
    delete request.params[UNNAMED];
    runHandlers(request, prefixLength, {}, (signal) => (done as NextFunction)(signal || 'route'));
  };
  const label = `middleware ${handlers.map(({ name }) => name).join(', ')}`;
  return middlewareStage({ label, source: handlers, arity: 3, call }, () => {});
}

type RunHandlers = (request: ActiveRequest, prefixLength: number, params: object, done: NextFunction) => void;

/** Runs handlers as Express's `app.use(path, …)` does, error handlers included. */
function composeHandlers(plans: readonly StepPlan[], container: Container): RunHandlers {
  const handlers = plans.map((plan) => bindStep(plan, 'middleware', container));
  return (request, prefixLength, params, done) => {
    const { req, res } = request;
    const restore = stripPrefix(request, prefixLength, params);
    /** The handler that has the request. It is -1 once the request has left the mount. */
    let current = -1;
    const run = (from: number, error: unknown): void => {
      const takesIt = ({ arity }: BoundStep, each: number): boolean => each >= from && (arity === 4) === Boolean(error);
      const index = (current = error === 'router' ? -1 : handlers.findIndex(takesIt));
      if (index < 0) {
        restore();
        return done(error);
      }
      const { label, call } = handlers[index]!;
      const next: NextFunction = (signal) => {
        if (current === index) {
          request.saveAsyncContext();
          // As in Express, `next('route')` acts like `next()` here. There is no route to leave, and a later handler may
          // check access.
          request.resume(() => run(index + 1, signal === 'route' ? undefined : signal));
        } else if (isError(signal)) {
          if (current < 0 || res.headersSent) calledAgain(request, label, signal);
          else request.resume(() => run(current + 1, signal));
        }
      };
      const fail = (thrown: unknown): void =>
        current !== index || request.isHalted || !thrown ? request.fail(thrown) : next(thrown);
      request.state.enterStep(label);
      try {
        const returned = error ? call(request, error, req, res, next) : call(request, req, res, next);
        if (isThenable(returned)) void request.track(Promise.resolve(returned).catch(fail));
      } catch (thrown) {
        fail(thrown);
      }
    };
    run(0, undefined);
  };
}

/**
 * Removes the mount's path from the URL, and returns a function that puts it back. If a handler rewrites the rest, that
 * is kept.
 */
function stripPrefix(request: ActiveRequest, prefixLength: number, mountParams: object): () => void {
  const { req } = request;
  const { baseUrl, params, route } = req;
  const base = leadingSegments(request.routing.url, prefixLength);
  const rest = request.routing.url.slice(base.length);
  const addsSlash = !rest.startsWith('/');
  req.url = addsSlash ? `/${rest}` : rest;
  req.baseUrl = (request.routing.hostBaseUrl ?? '') + base;
  req.params = { ...params, ...mountParams };
  return () => {
    const left = req.url;
    req.url = base + (addsSlash && /^\/(\?|$)/.test(left) ? left.slice(1) : left);
    Object.assign(req, { baseUrl, params, route });
  };
}
