import { Pending, type Container, type ProviderNode } from '@tramline/core';
import type { StepPlan } from '../compile/plan';
import { keepSingleResponse } from '../protocol/single-response';
import type { ActiveRequest } from './stage';
import { stepChannel, traceMiddleware, traceStep } from './step-channel';

/** A step that is called the same way whether it is a function, a singleton or a class built per request. */
export interface BoundStep {
  /** For log lines, such as `guard SignedIn`. */
  readonly label: string;
  /** What makes two steps the same one. */
  readonly source: object;
  /** How many parameters its function or method declares. */
  readonly arity: number;
  /** `request` only finds the instance. The step is given `args`. */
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
  const { name, provider, source } = step;
  const label = `${kind} ${name}`;
  const { arity, run } = provider
    ? methodOf(provider, METHODS[kind], label, container)
    : functionOf(source as Callable);
  const trace = (request: ActiveRequest, ...args: unknown[]): unknown =>
    kind === 'middleware'
      ? traceMiddleware(name, request, args, (traced) => run(request, ...traced))
      : traceStep(kind, name, request, () => run(request, ...args));
  // Arguments that are only ever spread cost no array.
  const call: BoundStep['call'] = (request, ...args) =>
    stepChannel.hasSubscribers ? trace(request, ...args) : run(request, ...args);
  return { label, source: provider ?? source, arity, call };
}

interface Runnable {
  readonly arity: number;
  readonly run: BoundStep['call'];
}

function functionOf(source: Callable): Runnable {
  const step = isExpressApp(source) ? keepingPrototypes(source) : source;
  return { arity: step.length, run: (_, ...args) => step(...args) };
}

function methodOf(provider: ProviderNode, method: string, label: string, container: Container): Runnable {
  const holder = provider.scope === 'singleton' ? container.get(provider) : provider.recipe.type?.prototype;
  const instanceFor = instanceSource(provider, container);
  const callOn = (instance: unknown, ...args: unknown[]): unknown => {
    const step = (instance as Instance)[method];
    if (typeof step !== 'function') throw new TypeError(`The ${label} has no ${method}() method.`);
    return step.call(instance, ...args);
  };
  const callLater = ({ ready }: Pending, ...args: unknown[]): unknown =>
    ready.then(([instance]) => callOn(instance, ...args));
  return {
    arity: (holder as Instance | undefined)?.[method]?.length ?? 0,
    run: (request, ...args) => {
      const instance = instanceFor(request);
      return instance instanceof Pending ? callLater(instance, ...args) : callOn(instance, ...args);
    },
  };
}

/** What has request-scoped instances: a request, or a call outside any. */
export type Scoped = Pick<ActiveRequest, 'scope'>;

/** Gives a provider's instance for a request, or a `Pending` if it is request-scoped and async. */
export function instanceSource(provider: ProviderNode, container: Container): (scoped: Scoped) => unknown {
  if (provider.scope === 'singleton') {
    const instance = container.get(provider);
    return () => instance;
  }
  const factory = container.factory(provider);
  return ({ scope }) => factory(scope);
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
