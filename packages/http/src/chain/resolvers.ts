import { isThenable } from '@tramline/core';
import { isDeepStrictEqual } from 'node:util';
import { NotFoundError } from '../errors/status-errors';
import type { BoundStep } from './bound-step';
import type { Continuation, Stage, ActiveRequest } from './stage';

/** The resolvers of one parameter, outermost first. Each sees the text that those before it left. */
export type BoundResolver = readonly BoundStep[];

/** One look-up, kept so that guards, handlers and a route that is forwarded to all share it. */
export interface Resolution {
  readonly resolver: BoundResolver;
  /** The `params` object of its last use. Each match of a route has its own object. */
  params: object;
  /** Their text before the look-up, since a resolver may read any of them. */
  readonly given: Readonly<Record<string, string>>;
  rewritten: string | undefined;
  /** A promise until it is known. While a resolver is being called, it is the result of the one before. */
  value: unknown;
}

export function resolverStage(name: string, next: Stage): Stage {
  const proceed: Continuation = (request) => void (request.hasResponse || next(request));
  return (request) => {
    const value = request.resolveParameter(name);
    if (isThenable(value)) request.await(value, proceed);
    else proceed(request, value);
  };
}

/** The value of a parameter's resolvers, or a promise of it. Once the resolvers' stage has run, it is the value. */
export function runResolver(
  request: ActiveRequest,
  name: string,
  resolver: BoundResolver | undefined,
  resolutions: Map<string, Resolution>,
): unknown {
  if (!resolver) throw new Error(`This route has no resolver for "${name}". Add one with @ResolveParam('${name}', …).`);
  const { params } = request;
  if (params[name] === undefined) return undefined;

  const known = resolutions.get(name);
  if (known?.params === params) return known.value;
  if (known && isSameLookUp(known, resolver, name, params)) {
    known.params = params;
    params[name] = known.rewritten ?? params[name];
    return known.value;
  }
  const resolution: Resolution = { resolver, params, given: { ...params }, rewritten: undefined, value: undefined };
  resolutions.set(name, resolution);
  const run = (index: number, outer: unknown): unknown => {
    const { label, call } = resolver[index]!;
    const accept = (value: unknown): unknown => {
      if (value === null || value === undefined)
        throw new NotFoundError(`Nothing was found for the parameter "${name}".`);
      if (index + 1 < resolver.length) return run(index + 1, value);
      resolution.rewritten = params[name];
      return (resolution.value = value);
    };
    const whole = resolution.value;
    let value: unknown;
    request.state.enterStep(label);
    resolution.value = outer;
    try {
      value = call(request, params[name], request);
    } finally {
      resolution.value = whole;
    }
    return isThenable(value) ? Promise.resolve(value).then(accept) : accept(value);
  };
  try {
    resolution.value = run(0, undefined);
  } catch (error) {
    // Kept as a rejection, so that a guard that catches the 404 causes no second look-up.
    resolution.value = request.track(Promise.reject(error));
  }
  return resolution.value;
}

function isSameLookUp(
  known: Resolution,
  resolver: BoundResolver,
  name: string,
  params: Record<string, string>,
): boolean {
  const isSameResolver =
    known.resolver.length === resolver.length &&
    resolver.every(({ source }, index) => source === known.resolver[index]!.source);
  const text = params[name] === known.rewritten ? known.given[name] : params[name];
  return isSameResolver && isDeepStrictEqual({ ...params, [name]: text }, known.given);
}
