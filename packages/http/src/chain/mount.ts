import { isThenable, type Container } from '@tramline/core';
import { UNNAMED } from '../compile/pattern/parse-pattern';
import type { MiddlewarePlan, MountPlan, StepPlan } from '../compile/plan';
import type { NextFunction } from '../contracts/steps';
import { NotFoundError } from '../errors/status-errors';
import { captureParams } from '../routing/capture';
import { findPrefix } from '../routing/prefix';
import { leadingSegments } from '../routing/request-path';
import { bindStep, type BoundStep } from './bound-step';
import type { Stage } from './chain';
import type { Exchange } from './exchange';
import { calledAgain, isError, isRewritten, middlewareStage } from './middleware';

/** A `mount()` in the app's middleware. It counts as run only for the text that its path matched. */
export function mountStage(
  plan: MiddlewarePlan,
  { prefixes, handlers }: MountPlan,
  container: Container,
  next: Stage,
): Stage {
  const { source } = plan;
  const runHandlers = composeHandlers(handlers, container);
  const afterMount: Stage = (exchange) => {
    if (isRewritten(exchange)) exchange.dispatcher.forward(exchange, exchange.req.url, 'rewrite');
    else next(exchange);
  };
  const stages = prefixes.map((prefix) => {
    const call: BoundStep['call'] = (exchange, _req, _res, done) =>
      runHandlers(exchange, prefix.length, captureParams(prefix, exchange.path, false), (signal) =>
        (done as NextFunction)(signal === 'router' ? new NotFoundError() : signal),
      );
    return middlewareStage({ label: `middleware ${plan.name}`, source, arity: 3, call }, afterMount);
  });

  return (exchange) => {
    const index = findPrefix(prefixes, exchange.path);
    if (index < 0) return next(exchange);
    const base = leadingSegments(exchange.url, prefixes[index]!.length);
    const mounted = (exchange.journey.mounted ??= []);
    if (mounted.some((earlier) => earlier.mount === source && earlier.base === base)) return next(exchange);
    mounted.push({ mount: source, base });
    stages[index]!(exchange);
  };
}

/** A `mount()` in `controllers`: the end of a wildcard route's chain. What it passes on goes to the next route. */
export function mountedEndpoint(handlers: readonly StepPlan[], container: Container): Stage {
  const runHandlers = composeHandlers(handlers, container);
  const call: BoundStep['call'] = (exchange, _req, _res, done) => {
    const prefixLength = exchange.dispatcher.segmentsOf(exchange).length - 1;
    // The handlers find the rest in req.url, as in Express.
    delete exchange.params[UNNAMED];
    runHandlers(exchange, prefixLength, {}, (signal) => (done as NextFunction)(signal || 'route'));
  };
  const label = `middleware ${handlers.map(({ name }) => name).join(', ')}`;
  return middlewareStage({ label, source: handlers, arity: 3, call }, () => {});
}

type RunHandlers = (exchange: Exchange, prefixLength: number, params: object, done: NextFunction) => void;

/** Runs handlers as Express's `app.use(path, …)` does, error handlers included. */
function composeHandlers(plans: readonly StepPlan[], container: Container): RunHandlers {
  const handlers = plans.map((plan) => bindStep(plan, 'middleware', 'use', container));
  return (exchange, prefixLength, params, done) => {
    const { req, res } = exchange;
    const restore = stripPrefix(exchange, prefixLength, params);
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
          exchange.saveAsyncContext();
          // As in Express, there is no route here to leave, and the handlers that follow may be what checks access.
          exchange.resume(() => run(index + 1, signal === 'route' ? undefined : signal));
        } else if (isError(signal)) {
          if (current < 0 || res.headersSent) calledAgain(exchange, label, signal);
          else exchange.resume(() => run(current + 1, signal));
        }
      };
      const fail = (thrown: unknown): void =>
        current !== index || exchange.isHalted || !thrown ? exchange.fail(thrown) : next(thrown);
      exchange.step = label;
      try {
        const returned = error ? call(exchange, error, req, res, next) : call(exchange, req, res, next);
        if (isThenable(returned)) void exchange.track(Promise.resolve(returned).catch(fail));
      } catch (thrown) {
        fail(thrown);
      }
    };
    run(0, undefined);
  };
}

/** Shows the handlers a URL without the mount's path, and returns the way back. A rewrite of the rest is kept. */
function stripPrefix(exchange: Exchange, prefixLength: number, mountParams: object): () => void {
  const { req } = exchange;
  const { baseUrl, params, route } = req;
  const base = leadingSegments(exchange.url, prefixLength);
  const rest = exchange.url.slice(base.length);
  const addsSlash = !rest.startsWith('/');
  req.url = addsSlash ? `/${rest}` : rest;
  req.baseUrl = (exchange.host?.baseUrl ?? '') + base;
  req.params = { ...params, ...mountParams };
  return () => {
    const left = req.url;
    req.url = base + (addsSlash && /^\/(\?|$)/.test(left) ? left.slice(1) : left);
    Object.assign(req, { baseUrl, params, route });
  };
}
