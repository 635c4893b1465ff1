import { Pending } from '@tramline/core';
import { instanceSource } from '../chain/bound-step';
import type { Invoke, AppResources, ActiveRequest } from '../chain/stage';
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
  resources: AppResources,
): Invoke {
  const { method } = endpoint;
  const controllerFor = instanceSource(endpoint.controller!, resources.container);
  const call = (request: ActiveRequest, args: readonly unknown[]): unknown => {
    const controller = controllerFor(request) as Controller | Pending<Controller>;
    if (!(controller instanceof Pending)) return controller[method]!(...args);
    return controller.ready.then(([ready]) => unlessHalted(request, () => ready[method]!(...args)));
  };

  if (endpoint.parameters.length === 0) return (request) => call(request, NO_ARGUMENTS);
  return withArguments(compileBinders(endpoint.parameters, plan.body, resources, plan.injector.isHosted), call);
}

/** Makes and checks the arguments, and then gives them to `call`. */
export function withArguments(
  binders: readonly Binder[],
  call: (request: ActiveRequest, args: readonly unknown[]) => unknown,
): Invoke {
  return (request) => {
    const inspection = new Inspection(request);
    const args = bind(binders, request, inspection);
    if (inspection.waiting) {
      return settle(args, inspection).then((ready) => unlessHalted(request, () => call(request, ready)));
    }
    inspection.conclude();
    return call(request, args);
  };
}

/** It throws, because an interceptor would take `undefined` for the handler's result, and might store it. */
function unlessHalted(request: ActiveRequest, call: () => unknown): unknown {
  if (request.isHalted) throw new RequestOverError();
  return call();
}

function bind(binders: readonly Binder[], request: ActiveRequest, inspection: Inspection): unknown[] {
  const args = new Array<unknown>(binders.length);
  try {
    for (let index = 0; index < binders.length; index++) args[index] = binders[index]!(request, inspection);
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
