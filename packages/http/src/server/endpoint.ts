import { isThenable } from '@tramline/core';
import { compileHandlerCall } from '../binding/handler-call';
import { bindStep } from '../chain/bound-step';
import { intercept } from '../chain/interceptors';
import { mountedEndpoint } from '../chain/mount';
import type { ActiveRequest, Continuation, Invoke, AppResources, Stage } from '../chain/stage';
import { stepChannel, traceStep } from '../chain/step-channel';
import type { RoutePlan } from '../compile/plan';
import { finishOpenResponse, hasSource, isLeftOpen } from '../response/open-response';
import { applyRouteDefaults } from '../response/route-defaults';
import { discardResult, sendResult } from '../response/send-result';
import { hideByReturnType } from '../serialize/declared-result';
import { applyOutputRules } from '../serialize/output-rules';

/** The last stage of a route: interceptors ( bind and validate → handler ) → send. */
export function endpointStage(plan: RoutePlan, resources: AppResources): Stage {
  const { endpoint, route, status, headers } = plan;
  if (endpoint.kind === 'mount') return mountedEndpoint(endpoint.handlers, resources.container);

  const name = `${route.controller ? `${route.controller.name}.` : ''}${route.handler}`;
  const label = `handler ${name}`;
  const call: Invoke =
    endpoint.kind === 'method'
      ? hideByReturnType(compileHandlerCall(plan, endpoint, resources), route.controller!, endpoint.method)
      : (request) => endpoint.handler.call(undefined, request);
  const invoke = plan.interceptors.reduceRight<Invoke>(
    (inner, step) => intercept(bindStep(step, 'interceptor', resources.container), inner, applyOutputRules),
    (request) => {
      request.state.enterStep(label);
      return stepChannel.hasSubscribers ? traceHandler(request, name, call) : call(request);
    },
  );
  const isManual =
    endpoint.kind === 'method' && endpoint.parameters.some((each) => each.source === 'res' && each.manual);
  const finish = isManual ? dropResult : sendUnlessResponded;
  const hasDefaults = status !== undefined || headers.length > 0;

  return (request) => {
    if (hasDefaults) applyRouteDefaults(request, plan);
    const result = invoke(request);
    if (isThenable(result)) request.await(result, finish, discardResult);
    else finish(request, result);
  };
}

function traceHandler(request: ActiveRequest, name: string, call: Invoke): unknown {
  return traceStep('handler', name, request, () => call(request));
}

const sendUnlessResponded: Continuation = (request, result) => {
  request.state.noteResult(result);
  if (request.state.hasFailed) discardResult(request, result);
  else if (request.hasResponse) (isLeftOpen(request) ? finishOpenResponse : dropResult)(request, result);
  else if ((result !== undefined && result !== request.res) || !hasSource(request.res)) sendResult(request, result);
};

/** `return res.json(…)` returns the response, and is no second answer. */
const dropResult: Continuation = (request, result) => {
  if (result === undefined || result === request.res) return;
  request.log('warn', 'The handler has answered through the response, so its result was dropped.');
  discardResult(request, result);
};
