import { isThenable } from '@tramline/core';
import { compileHandlerCall } from '../binding/handler-call';
import { bindStep } from '../chain/bound-step';
import type { Answer, Invoke, Runtime, Stage } from '../chain/chain';
import { intercept } from '../chain/interceptors';
import { mountedEndpoint } from '../chain/mount';
import { applyRouteDefaults } from '../chain/route-defaults';
import type { RoutePlan } from '../compile/plan';
import { hideByReturnType } from '../response/declared-result';
import { finishOpenAnswer, isFed, isLeftOpen } from '../response/open-answer';
import { applyOutputRules } from '../response/output-rules';
import { discardResult, sendResult } from '../response/send-result';

/** The last stage of a route: interceptors ( bind and validate → handler ) → send. */
export function endpointStage(plan: RoutePlan, runtime: Runtime): Stage {
  const { endpoint, route, status, headers } = plan;
  if (endpoint.kind === 'mount') return mountedEndpoint(endpoint.handlers, runtime.container);

  const label = `handler ${route.controller ? `${route.controller.name}.` : ''}${route.handler}`;
  const call: Invoke =
    endpoint.kind === 'method'
      ? hideByReturnType(compileHandlerCall(plan, endpoint, runtime), route.controller!, endpoint.method)
      : (exchange) => endpoint.handler.call(undefined, exchange);
  const invoke = plan.interceptors.reduceRight<Invoke>(
    (inner, step) => intercept(bindStep(step, 'interceptor', 'intercept', runtime.container), inner, applyOutputRules),
    (exchange) => {
      exchange.step = label;
      return call(exchange);
    },
  );
  const isManual =
    endpoint.kind === 'method' && endpoint.parameters.some((each) => each.source === 'res' && each.manual);
  const finish = isManual ? dropResult : sendUnlessAnswered;
  const hasDefaults = status !== undefined || headers.length > 0;

  return (exchange) => {
    if (hasDefaults) applyRouteDefaults(exchange, plan);
    const result = invoke(exchange);
    if (isThenable(result)) exchange.await(result, finish, discardResult);
    else finish(exchange, result);
  };
}

const sendUnlessAnswered: Answer = (exchange, result) => {
  exchange.result = result;
  if (exchange.failed) discardResult(exchange, result);
  else if (exchange.isAnswered) (isLeftOpen(exchange) ? finishOpenAnswer : dropResult)(exchange, result);
  else if ((result !== undefined && result !== exchange.res) || !isFed(exchange.res)) sendResult(exchange, result);
};

/** `return res.json(…)` returns the response, and is no second answer. */
const dropResult: Answer = (exchange, result) => {
  if (result === undefined || result === exchange.res) return;
  exchange.log('warn', 'The handler has answered through the response, so its result was dropped.');
  discardResult(exchange, result);
};
