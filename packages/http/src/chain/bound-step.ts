import { Pending, type Container, type ProviderNode } from '@tramline/core';
import type { StepPlan } from '../compile/plan';
import { pinSingleAnswer } from '../message/single-answer';
import type { Exchange } from './exchange';

/** A step that is called the same way whether it is a function, a singleton or a class built per request. */
export interface BoundStep {
  /** For log lines, such as `guard SignedIn`. */
  readonly label: string;
  /** What makes two steps the same one. */
  readonly source: object;
  /** How many parameters its function or method declares. */
  readonly arity: number;
  readonly call: (exchange: Exchange, ...args: unknown[]) => unknown;
}

type Callable = (...args: unknown[]) => unknown;
type Instance = Record<string, Callable>;

export function bindStep(step: StepPlan, role: string, method: string, container: Container): BoundStep {
  const { provider, source } = step;
  const label = `${role} ${step.name}`;
  if (!provider) {
    const run = isExpressApp(source) ? keepingPrototypes(source as Callable) : (source as Callable);
    return { label, source, arity: run.length, call: (_, ...args) => run(...args) };
  }
  const arity = (provider.recipe.type?.prototype as Instance | undefined)?.[method]?.length ?? 0;
  const instanceFor = instanceSource(provider, container);
  const call: BoundStep['call'] = (exchange, ...args) => {
    const instance = instanceFor(exchange);
    return instance instanceof Pending ? callLater(instance, method, args) : (instance as Instance)[method]!(...args);
  };
  return { label, source: provider, arity, call };
}

function callLater({ ready }: Pending, method: string, args: unknown[]): Promise<unknown> {
  return ready.then(([instance]) => (instance as Instance)[method]!(...args));
}

/** Gives a provider's instance for a request, or a `Pending` if it is request-scoped and async. */
export function instanceSource(provider: ProviderNode, container: Container): (exchange: Exchange) => unknown {
  if (provider.scope === 'singleton') {
    const instance = container.get(provider);
    return () => instance;
  }
  const factory = container.factory(provider);
  return (exchange) => factory(exchange.scope);
}

function isExpressApp(step: object): boolean {
  return 'handle' in step && 'set' in step;
}

/** An `express()` app gives `req` and `res` its own prototypes, and leaves it to its parent to put them back. */
function keepingPrototypes(app: Callable): Callable {
  return (req, res, next) => {
    const [requestPrototype, responsePrototype] = [req, res].map(Object.getPrototypeOf);
    pinSingleAnswer(res as object);
    return app(req, res, (signal: unknown) => {
      Object.setPrototypeOf(req, requestPrototype);
      Object.setPrototypeOf(res, responsePrototype);
      (next as Callable)(signal);
    });
  };
}
