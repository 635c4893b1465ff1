import { isThenable } from '@tramline/core';
import { fromMiddleware } from '../errors/read-error';
import { isAnsweredInFull } from '../message/single-answer';
import type { BoundStep } from './bound-step';
import type { Stage } from './chain';
import type { Exchange } from './exchange';

/** Runs one `(req, res, next)`. Its promise says nothing about `next`, which it may call later, twice or never. */
export function middlewareStage({ label, call }: BoundStep, next: Stage): Stage {
  const proceed: Stage = (exchange) => {
    const { res } = exchange;
    if (!res.headersSent && !exchange.answering) next(exchange);
    else if (res.headersSent && !isAnsweredInFull(res)) {
      exchange.log('warn', `The ${label} has begun the answer, so it must end it: its next() runs nothing.`);
    }
  };
  return (exchange) => {
    let wasCalled = false;
    const done = (signal?: unknown): void => {
      if (wasCalled) return calledAgain(exchange, label, signal);
      wasCalled = true;
      exchange.saveAsyncContext();
      if (!signal) exchange.resume(proceed);
      else if (signal === 'route' || signal === 'router') exchange.resume(() => leaveRoute(exchange, signal));
      else exchange.fail(fromMiddleware(signal));
    };
    exchange.step = label;
    exchange.headersAreWatched = true;
    let returned: unknown;
    try {
      returned = call(exchange, exchange.req, exchange.res, done);
    } catch (error) {
      return exchange.fail(fromMiddleware(error));
    }
    // It may have entered a store, and then answered by itself.
    if (!wasCalled) exchange.saveAsyncContext();
    if (isThenable(returned))
      void exchange.track(Promise.resolve(returned).catch((error) => exchange.fail(fromMiddleware(error))));
  };
}

/** App middleware runs once a request, whatever routes it passes through, and may change which route that is. */
export function appMiddlewareStage(step: BoundStep, next: Stage): Stage {
  const run = middlewareStage(step, (exchange) => {
    if (isRewritten(exchange)) return exchange.dispatcher.match(exchange);
    const { req, matchedParams } = exchange;
    // In Express the route sets its parameters after this step, so middleware feels free to replace the object.
    if (req.params !== matchedParams) req.params = exchange.matchedParams = { ...matchedParams, ...req.params };
    next(exchange);
  });
  return (exchange) => {
    const { ran } = exchange.journey;
    if (ran.includes(step.source)) return next(exchange);
    ran.push(step.source);
    run(exchange);
  };
}

export function isRewritten({ req, url, method }: Exchange): boolean {
  return req.url !== url || req.method !== method;
}

function leaveRoute(exchange: Exchange, signal: 'route' | 'router'): void {
  if (exchange.res.headersSent) return;
  if (exchange.chain.hasFinalizers) exchange.ending.oweFinalizers();
  exchange.dispatcher.nextRoute(exchange, signal === 'router');
}

export function isError(signal: unknown): boolean {
  return Boolean(signal) && signal !== 'route' && signal !== 'router';
}

/** Timeouts and response validators call `next()` first, and `next(error)` when they find something wrong. */
export function calledAgain(exchange: Exchange, label: string, signal: unknown): void {
  if (isError(signal) && !exchange.res.headersSent) return exchange.fail(fromMiddleware(signal));
  exchange.log(
    'warn',
    `The ${label} called next() more than once. Only the first call counts.`,
    signal ? { err: signal } : {},
  );
}
