import { isThenable, type AbstractClass, type Container } from '@tramline/core';
import type { FilterPlan } from '../compile/plan';
import { readError } from '../errors/read-error';
import { bindStep, type BoundStep } from './bound-step';
import type { Answer } from './chain';
import type { Exchange } from './exchange';
import { cutOff, resetResponse } from './failure';

interface BoundFilter extends BoundStep {
  readonly catches: readonly AbstractClass[];
  readonly depth: number;
}

/** Offers an error to each filter that takes it, from the nearest outward, and at last to `sendError`. */
export function composeFilters(
  plans: readonly FilterPlan[],
  container: Container,
  send: Answer,
  sendError: Answer,
): Answer {
  const all = plans.map((plan) => ({ ...plan, ...bindStep(plan, 'filter', 'catch', container) }));

  const offer = (exchange: Exchange, error: unknown, filters: readonly BoundFilter[]): void => {
    const { res } = exchange;
    const { status, headers, isFault } = readError(error);
    const logFault = (): void => void (isFault && exchange.log('error', 'The request failed.', { err: error }));
    if (res.headersSent) {
      logFault();
      return cutOff(exchange);
    }
    const filter = nearest(filters, error);
    if (!filter) {
      logFault();
      return sendError(exchange, error);
    }

    let isOver = false;
    const passOn = (thrown: unknown): void => {
      if (isOver) return exchange.log('error', `The ${filter.label} failed.`, { err: thrown });
      isOver = true;
      exchange.answering = false;
      // A filter's own bug must not hide the error that it was given.
      if (thrown !== error && readError(thrown).isFault) logFault();
      offer(
        exchange,
        thrown,
        filters.filter((other) => other !== filter && other.depth <= filter.depth),
      );
    };
    const attempt = (work: () => unknown): void => {
      try {
        const returned = work();
        if (isThenable(returned)) void exchange.track(Promise.resolve(returned).catch(passOn));
      } catch (thrown) {
        passOn(thrown);
      }
    };
    const answer = (result: unknown): void => {
      if (!exchange.isAnswered) send(exchange, result);
    };

    resetResponse(exchange, status, headers);
    exchange.step = filter.label;
    exchange.onFilterFailure = passOn;
    exchange.headersAreWatched = true;
    // Only the final status tells a fault that was answered with an error page from one that was put right.
    if (isFault) exchange.ending.onRelease(() => isOver || (res.statusCode >= 500 && logFault()));
    attempt(() => {
      if (filter.arity === 4) {
        return filter.call(exchange, error, exchange.req, res, (thrown: unknown) => passOn(thrown || error));
      }
      const result = filter.call(exchange, error, exchange);
      return isThenable(result) ? Promise.resolve(result).then(answer) : answer(result);
    });
  };

  return (exchange, error) => offer(exchange, error, all);
}

/** The nearest level first, then the nearest error class, then the order of writing. */
function nearest(filters: readonly BoundFilter[], error: unknown): BoundFilter | undefined {
  let best: BoundFilter | undefined;
  let bestKinship = Infinity;
  for (const filter of filters) {
    if (best && filter.depth < best.depth) break;
    const kinship = kinshipOf(filter.catches, error);
    if (kinship < bestKinship) [best, bestKinship] = [filter, kinship];
  }
  return best;
}

const ANY_ERROR = 1000;

/** How many classes up from the error's own the nearest caught class is. Infinite if it is not caught. */
function kinshipOf(catches: readonly AbstractClass[], error: unknown): number {
  if (catches.length === 0) return ANY_ERROR;
  if (typeof error !== 'object' || error === null) return Infinity;
  let steps = 0;
  for (let level = Object.getPrototypeOf(error); level; level = Object.getPrototypeOf(level), steps++) {
    if (catches.some((type) => type.prototype === level)) return steps;
  }
  return catches.some((type) => error instanceof type) ? steps : Infinity;
}
