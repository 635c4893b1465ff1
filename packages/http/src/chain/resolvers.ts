import { isThenable, type Container } from '@tramline/core';
import type { ResolverPlan } from '../compile/plan';
import { NotFoundError } from '../errors/status-errors';
import { bindStep, type BoundStep } from './bound-step';
import type { Answer, Stage } from './chain';
import type { Exchange } from './exchange';

/** The resolvers of one parameter, outermost first. Each sees the text that those before it left. */
export type BoundResolver = readonly BoundStep[];

/** One look-up, kept so that guards, handlers and a route that is forwarded to all share it. */
export interface Resolution {
  readonly resolver: BoundResolver;
  readonly text: string;
  rewritten: string | undefined;
  /** A promise until it is known. */
  value: unknown;
}

export function bindResolvers(plans: readonly ResolverPlan[], container: Container): Map<string, BoundResolver> {
  const resolvers = new Map<string, BoundResolver>();
  for (const plan of plans) {
    const step = bindStep(plan, 'resolver', 'resolve', container);
    resolvers.set(plan.parameter, [...(resolvers.get(plan.parameter) ?? []), step]);
  }
  return resolvers;
}

export function resolverStage(name: string, next: Stage): Stage {
  const proceed: Answer = (exchange) => void (exchange.isAnswered || next(exchange));
  return (exchange) => {
    const value = resolveParameter(exchange, name);
    if (isThenable(value)) exchange.await(value, proceed);
    else proceed(exchange, value);
  };
}

/** The value of a parameter's resolvers, or a promise of it. Once the resolvers' stage has run, it is the value. */
export function resolveParameter(exchange: Exchange, name: string): unknown {
  const resolver = exchange.chain.resolvers.get(name);
  if (!resolver) throw new Error(`This route has no resolver for "${name}". Add one with @ResolveParam('${name}', …).`);
  const { params } = exchange;
  const text = params[name];
  if (text === undefined) return undefined;

  const resolutions = (exchange.resolutions ??= new Map<string, Resolution>());
  const known = resolutions.get(name);
  if (known && isSameLookUp(known, resolver, text)) {
    if (known.rewritten !== undefined) params[name] = known.rewritten;
    return known.value;
  }
  const resolution: Resolution = { resolver, text, rewritten: undefined, value: undefined };
  const run = (index: number): unknown => {
    const { label, call } = resolver[index]!;
    const accept = (value: unknown): unknown => {
      if (value === null || value === undefined)
        throw new NotFoundError(`Nothing was found for the parameter "${name}".`);
      if (index + 1 < resolver.length) return run(index + 1);
      resolution.rewritten = params[name];
      return (resolution.value = value);
    };
    exchange.step = label;
    const value = call(exchange, params[name], exchange);
    return isThenable(value) ? Promise.resolve(value).then(accept) : accept(value);
  };
  try {
    resolution.value = run(0);
  } catch (error) {
    // Kept as a rejection, so that a guard that catches the 404 causes no second look-up.
    resolution.value = exchange.track(Promise.reject(error));
  }
  resolutions.set(name, resolution);
  return resolution.value;
}

function isSameLookUp(known: Resolution, resolver: BoundResolver, text: string): boolean {
  if (known.resolver === resolver && known.rewritten === undefined) return true;
  const isSameResolver =
    known.resolver.length === resolver.length &&
    resolver.every((step, index) => step.source === known.resolver[index]!.source);
  return isSameResolver && (text === known.text || text === known.rewritten);
}
