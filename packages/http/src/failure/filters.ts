import { isThenable, type AbstractClass, type Container } from '@tramline/core';
import { bindStep, type BoundStep } from '../chain/bound-step';
import type { ActiveRequest, Continuation } from '../chain/stage';
import type { FilterPlan } from '../compile/plan';
import { readError } from '../errors/read-error';
import { cutOff } from '../protocol/single-response';
import { sendResult } from '../response/send-result';
import { resetResponse } from './reset-response';
import { sendError } from './send-error';

export interface BoundFilter extends BoundStep {
  readonly catches: readonly AbstractClass[];
  readonly depth: number;
}

/** Makes a chain's `runFilters`. */
export function composeFilters(plans: readonly FilterPlan[], container: Container): Continuation {
  const filters = plans.map((plan) => ({ ...plan, ...bindStep(plan, 'filter', container) }));
  return (request, error) => runFilters(request, error, filters);
}

/** Gives the error to the nearest filter that takes it. With none left, the default response is sent. */
function runFilters(request: ActiveRequest, error: unknown, filters: readonly BoundFilter[]): void {
  const filter = request.res.headersSent ? undefined : nearest(filters, error);
  if (filter) {
    const further = filters.filter((other) => other !== filter && other.depth <= filter.depth);
    return runFilter(request, filter, error, (thrown) => runFilters(request, thrown, further));
  }
  logIfFault(request, error);
  if (request.res.headersSent) cutOff(request.res);
  else sendError(request, error);
}

/** Sends what the filter returns. What it throws goes to `passOutward`. */
function runFilter(
  request: ActiveRequest,
  filter: BoundFilter,
  error: unknown,
  passOutward: (thrown: unknown) => void,
): void {
  const { req, res, state } = request;
  const reading = readError(error);
  let hasThrown = false;
  const toNextFilter = (thrown: unknown): void => {
    if (hasThrown) return request.log('error', `The ${filter.label} failed.`, { err: thrown });
    hasThrown = true;
    state.cancelResponse();
    // A filter's own bug must not hide the error that it was given.
    if (thrown !== error && readError(thrown).isFault) logIfFault(request, error);
    passOutward(thrown);
  };
  const send = (result: unknown): void => void (request.hasResponse || sendResult(request, result));

  resetResponse(request, reading);
  state.enterFilter(filter.label, toNextFilter);
  // A fault is logged if the filter only showed an error page, and not if it recovered. The final status tells which.
  if (reading.isFault) request.end.onRelease(() => !hasThrown && res.statusCode >= 500 && logIfFault(request, error));
  try {
    // Express's error middleware responds by itself, so what it returns is not sent.
    const isMiddleware = filter.arity === 4;
    const result = isMiddleware
      ? filter.call(request, error, req, res, (thrown: unknown) => toNextFilter(thrown || error))
      : filter.call(request, error, request);
    if (isThenable(result))
      void request.track(Promise.resolve(result).then(isMiddleware ? undefined : send), toNextFilter);
    else if (!isMiddleware) send(result);
  } catch (thrown) {
    toNextFilter(thrown);
  }
}

function logIfFault(request: ActiveRequest, error: unknown): void {
  if (readError(error).isFault) request.log('error', 'The request failed.', { err: error });
}

/** The nearest level first, then the nearest error class, then the order of writing. */
export function nearest(filters: readonly BoundFilter[], error: unknown): BoundFilter | undefined {
  let best: BoundFilter | undefined;
  let bestDistance = Infinity;
  for (const filter of filters) {
    if (best && filter.depth < best.depth) break;
    const distance = distanceTo(filter.catches, error);
    if (distance < bestDistance) [best, bestDistance] = [filter, distance];
  }
  return best;
}

const ANY_ERROR = 1000;

/**
 * The number of inheritance steps from the error's class to the nearest class that is caught. Infinity if none is
 * caught.
 */
function distanceTo(catches: readonly AbstractClass[], error: unknown): number {
  if (catches.length === 0) return ANY_ERROR;
  if (typeof error !== 'object' || error === null) return Infinity;
  let steps = 0;
  for (let level = Object.getPrototypeOf(error); level; level = Object.getPrototypeOf(level), steps++) {
    if (catches.some((type) => type.prototype === level)) return steps;
  }
  return catches.some((type) => error instanceof type) ? steps : Infinity;
}
