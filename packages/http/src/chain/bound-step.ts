import { Pending, type Container, type ProviderNode } from '@tramline/core';
import type { StepPlan } from '../compile/plan';
import { keepSingleResponse } from '../protocol/single-response';
import type { ActiveRequest } from './stage';

/** A step that is called the same way whether it is a function, a singleton or a class built per request. */
export interface BoundStep {
  /** For log lines, such as `guard SignedIn`. */
  readonly label: string;
  /** What makes two steps the same one. */
  readonly source: object;
  /** How many parameters its function or method declares. */
  readonly arity: number;
  readonly call: (request: ActiveRequest, ...args: unknown[]) => unknown;
}

type Callable = (...args: unknown[]) => unknown;
type Instance = Record<string, Callable>;

/** The method that a step's class has, for each kind of step. */
const METHODS = {
  middleware: 'use',
  guard: 'canActivate',
  resolver: 'resolve',
  interceptor: 'intercept',
  filter: 'catch',
  finalizer: 'finalize',
};

export function bindStep(step: StepPlan, kind: keyof typeof METHODS, container: Container): BoundStep {
  const { provider, source } = step;
  const [label, method] = [`${kind} ${step.name}`, METHODS[kind]];
  if (!provider) {
    const run = isExpressApp(source) ? keepingPrototypes(source as Callable) : (source as Callable);
    return { label, source, arity: run.length, call: (_, ...args) => run(...args) };
  }
  const holder = provider.scope === 'singleton' ? container.get(provider) : provider.recipe.type?.prototype;
  const arity = (holder as Instance | undefined)?.[method]?.length ?? 0;
  const instanceFor = instanceSource(provider, container);
  const callOn = (instance: unknown, args: unknown[]): unknown => {
    const run = (instance as Instance)[method];
    if (typeof run !== 'function') throw new TypeError(`The ${label} has no ${method}() method.`);
    return Reflect.apply(run, instance, args);
  };
  const call: BoundStep['call'] = (request, ...args) => {
    const instance = instanceFor(request);
    return instance instanceof Pending ? instance.ready.then(([ready]) => callOn(ready, args)) : callOn(instance, args);
  };
  return { label, source: provider, arity, call };
}

/** Gives a provider's instance for a request, or a `Pending` if it is request-scoped and async. */
export function instanceSource(provider: ProviderNode, container: Container): (request: ActiveRequest) => unknown {
  if (provider.scope === 'singleton') {
    const instance = container.get(provider);
    return () => instance;
  }
  const factory = container.factory(provider);
  return (request) => factory(request.scope);
}

function isExpressApp(step: object): boolean {
  return 'handle' in step && 'set' in step;
}

/** An `express()` app gives `req` and `res` its own prototypes, and leaves it to its parent to put them back. */
function keepingPrototypes(app: Callable): Callable {
  return (req, res, next) => {
    const [requestPrototype, responsePrototype] = [req, res].map(Object.getPrototypeOf);
    keepSingleResponse(res as object);
    return app(req, res, (signal: unknown) => {
      Object.setPrototypeOf(req, requestPrototype);
      Object.setPrototypeOf(res, responsePrototype);
      (next as Callable)(signal);
    });
  };
}
