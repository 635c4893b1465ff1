import { isThenable } from '@tramline/core';
import { compileHandlerCall } from '../binding/handler-call';
import { bindStep } from '../chain/bound-step';
import { intercept } from '../chain/interceptors';
import { mountedEndpoint } from '../chain/mount';
import type { ActiveRequest, Continuation, Invoke, AppResources, Stage } from '../chain/stage';
import { stepChannel, traceStep } from '../chain/step-channel';
import type { ResultPlan } from '../compile/output/result-plan';
import type { RoutePlan } from '../compile/plan';
import { finishOpenResponse, hasSource, isLeftOpen } from '../response/open-response';
import { applyRouteDefaults } from '../response/route-defaults';
import { discardResult, sendResult } from '../response/send-result';
import { compileEncoder, compileResult, isUnchecked } from '../serialize/declared/compile-result';
import { hideByReturnType } from '../serialize/declared-result';
import { isReply } from '../serialize/is-reply';
import { applyOutputRules } from '../serialize/output-rules';
import { cutToJson, type Encode } from '../serialize/to-json';

/** The last stage of a route: interceptors ( bind and validate → handler ) → send. */
export function endpointStage(plan: RoutePlan, resources: AppResources): Stage {
  const { endpoint, route, status, headers } = plan;
  if (endpoint.kind === 'mount') return mountedEndpoint(endpoint.handlers, resources.container);

  const name = `${route.controller ? `${route.controller.name}.` : ''}${route.handler}`;
  const label = `handler ${name}`;
  const isManual =
    endpoint.kind === 'method' && endpoint.parameters.some((each) => each.source === 'res' && each.manual);
  const declared = isManual || !plan.result || isUnchecked(plan.result) ? undefined : plan.result;
  let call: Invoke =
    endpoint.kind === 'method'
      ? compileHandlerCall(plan, endpoint, resources)
      : (request) => endpoint.handler.call(undefined, request);
  let finish: Continuation = isManual ? dropResult : sendUnlessResponded;
  if (declared) [call, finish] = withDeclaredResult(call, declared, plan, resources);
  else if (endpoint.kind === 'method') call = hideByReturnType(call, route.controller!, endpoint.method);

  const invoke = plan.interceptors.reduceRight<Invoke>(
    (inner, step) => intercept(bindStep(step, 'interceptor', resources.container), inner, applyOutputRules),
    (request) => {
      request.state.enterStep(label);
      return stepChannel.hasSubscribers ? traceHandler(request, name, call) : call(request);
    },
  );
  const hasDefaults = status !== undefined || headers.length > 0;

  return (request) => {
    if (hasDefaults) applyRouteDefaults(request, plan);
    const result = invoke(request);
    if (isThenable(result)) request.await(result, finish, discardResult);
    else finish(request, result);
  };
}

/** The result is cut as it is written, unless an interceptor must see it first or a schema must judge it. */
function withDeclaredResult(
  call: Invoke,
  result: ResultPlan,
  { interceptors }: RoutePlan,
  { settings }: AppResources,
): [Invoke, Continuation] {
  const cut = compileResult(result, settings.types);
  // A handler that has answered through the response has no result for its type to judge.
  const cutUnlessResponded = (request: ActiveRequest, value: unknown): unknown =>
    value === request.res || (value === undefined && (request.hasResponse || hasSource(request.res)))
      ? value
      : cut(value, request);

  const encode = interceptors.length === 0 ? compileEncoder(result, settings.types) : undefined;
  if (encode) {
    const finish: Continuation = (request, value) => {
      if (isData(value) && !request.hasResponse && value !== request.res) sendUnlessResponded(request, value, encode);
      else sendUnlessResponded(request, request.state.hasFailed ? value : cutUnlessResponded(request, value));
    };
    return [call, finish];
  }
  const cutCall: Invoke = (request) => {
    const value = call(request);
    if (!isThenable(value)) return cutUnlessResponded(request, value);
    return Promise.resolve(value).then((settled) => cutUnlessResponded(request, settled));
  };
  return [cutCall, (request, value) => sendUnlessResponded(request, value, cutToJson)];
}

function isData(result: unknown): boolean {
  return typeof result === 'object' && result !== null && !isReply(result);
}

function traceHandler(request: ActiveRequest, name: string, call: Invoke): unknown {
  return traceStep('handler', name, request, () => call(request));
}

function sendUnlessResponded(request: ActiveRequest, result: unknown, encode?: Encode): void {
  request.state.noteResult(result);
  if (request.state.hasFailed) discardResult(request, result);
  else if (request.hasResponse) (isLeftOpen(request) ? finishOpenResponse : dropResult)(request, result);
  else if ((result !== undefined && result !== request.res) || !hasSource(request.res))
    sendResult(request, result, encode);
}

/** `return res.json(…)` returns the response, and is no second answer. */
const dropResult: Continuation = (request, result) => {
  if (result === undefined || result === request.res) return;
  request.log('warn', 'The handler has answered through the response, so its result was dropped.');
  discardResult(request, result);
};
