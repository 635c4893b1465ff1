import { Pending } from '@tramline/core';
import { instanceSource } from '../chain/bound-step';
import type { Invoke, Runtime } from '../chain/chain';
import type { Exchange } from '../chain/exchange';
import type { EndpointPlan, RoutePlan } from '../compile/plan';
import { RequestOverError } from '../errors/request-over-error';
import { compileBinders, type Binder } from './binders';
import { Inspection } from './validation/inspection';

type Controller = Record<string | symbol, (...args: unknown[]) => unknown>;

const NO_ARGUMENTS: readonly unknown[] = [];

/** Binds and validates a method's arguments, and calls it. It stays synchronous unless the user's code is not. */
export function compileHandlerCall(
  plan: RoutePlan,
  endpoint: Extract<EndpointPlan, { kind: 'method' }>,
  runtime: Runtime,
): Invoke {
  const { method } = endpoint;
  const controllerFor = instanceSource(endpoint.controller!, runtime.container);
  const call = (exchange: Exchange, args: readonly unknown[]): unknown => {
    const controller = controllerFor(exchange) as Controller | Pending<Controller>;
    if (!(controller instanceof Pending)) return controller[method]!(...args);
    return controller.ready.then(([ready]) => unlessHalted(exchange, () => ready[method]!(...args)));
  };

  if (endpoint.parameters.length === 0) return (exchange) => call(exchange, NO_ARGUMENTS);
  return withArguments(compileBinders(endpoint.parameters, plan.body, runtime), call);
}

/** Makes and checks the arguments, and then gives them to `call`. */
export function withArguments(
  binders: readonly Binder[],
  call: (exchange: Exchange, args: readonly unknown[]) => unknown,
): Invoke {
  return (exchange) => {
    const inspection = new Inspection(exchange);
    const args = bind(binders, exchange, inspection);
    if (inspection.waiting) {
      return settle(args, inspection).then((ready) => unlessHalted(exchange, () => call(exchange, ready)));
    }
    inspection.conclude();
    return call(exchange, args);
  };
}

/** It throws, because an interceptor would take `undefined` for the handler's result, and might store it. */
function unlessHalted(exchange: Exchange, call: () => unknown): unknown {
  if (exchange.isHalted) throw new RequestOverError();
  return call();
}

function bind(binders: readonly Binder[], exchange: Exchange, inspection: Inspection): unknown[] {
  const args = new Array<unknown>(binders.length);
  try {
    for (let index = 0; index < binders.length; index++) args[index] = binders[index]!(exchange, inspection);
  } catch (error) {
    // Async checks that have started may be using request-scoped providers, so they are still waited for.
    inspection.fault(error);
  }
  return args;
}

async function settle(args: unknown[], inspection: Inspection): Promise<unknown[]> {
  await Promise.all(inspection.waiting!);
  inspection.conclude();
  for (const [index, arg] of args.entries()) if (arg instanceof Pending) [args[index]] = await arg.ready;
  return args;
}
