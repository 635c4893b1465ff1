import {
  bindStep,
  compileBinders,
  compileReader,
  ForbiddenError,
  guardStage,
  instanceSource,
  isThenable,
  Pending,
  RequestOverError,
  stepChannel,
  subjectOf,
  traceStep,
  withArguments,
  type ActiveRequest,
  type Binder,
  type Continuation,
  type Invoke,
  type Runtime,
  type Stage,
} from '@tramline/http';
import type { HandlerPlan } from '../plan/socket-plan';

type Controller = Record<string | symbol, (...args: unknown[]) => unknown>;

/** Makes the arguments and the controller, and calls the method if `mayCall` then agrees. */
export function methodCall(plan: HandlerPlan, runtime: Runtime, mayCall?: (call: ActiveRequest) => boolean): Invoke {
  const { controller, method } = plan.endpoint;
  const controllerFor = instanceSource(controller!, runtime.container);
  const callOn = (instance: unknown, call: ActiveRequest, args: readonly unknown[]): unknown => {
    if (call.isHalted) throw new RequestOverError();
    return mayCall?.(call) === false ? undefined : (instance as Controller)[method]!(...args);
  };
  return withArguments(bindersOf(plan, runtime), (call, args) => {
    const instance = controllerFor(call);
    return instance instanceof Pending
      ? instance.ready.then(([ready]) => callOn(ready, call, args))
      : callOn(instance, call, args);
  });
}

/** Those of a route, except that the body is the message's data, which is JSON and has been parsed. */
function bindersOf({ endpoint: { parameters }, body }: HandlerPlan, runtime: Runtime): Binder[] {
  const others = parameters.map((plan) => (plan.source === 'body' ? ({ source: 'none' } as const) : plan));
  return compileBinders(others, body, runtime).map((binder, index) => {
    const plan = parameters[index]!;
    if (plan.source !== 'body') return binder;
    const subject = subjectOf(plan, runtime.settings, (provider) => instanceSource(provider, runtime.container));
    const read = compileReader(plan, 'json', subject);
    return (call, inspection) => read(call.body, inspection);
  });
}

/** Names the handler for the log and on the tracing channel. */
export function asStep({ route }: HandlerPlan, invoke: Invoke): Invoke {
  const name = `${route.controller!.name}.${route.handler}`;
  const label = `handler ${name}`;
  const trace: Invoke = (call) => traceStep('handler', name, call, () => invoke(call));
  return (call) => {
    call.state.enterStep(label);
    return stepChannel.hasSubscribers ? trace(call) : invoke(call);
  };
}

/** A redirect means nothing to a socket, so a guard that returns one refuses. */
const refuse: Continuation = (call) => call.fail(new ForbiddenError());

/** The handler's guards, then `invoke`, and then `onResult`. */
export function guarded({ guards }: HandlerPlan, runtime: Runtime, invoke: Invoke, onResult: Continuation): Stage {
  return guards.reduceRight<Stage>(
    (next, guard) => guardStage(bindStep(guard, 'guard', runtime.container), runtime.warnedGuards, refuse, next),
    (call) => {
      const result = invoke(call);
      if (isThenable(result)) call.await(result, onResult);
      else onResult(call, result);
    },
  );
}
