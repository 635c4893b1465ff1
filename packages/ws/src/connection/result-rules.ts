import {
  compileEncoder,
  compileResult,
  hideByReturnType,
  isReply,
  isThenable,
  isUnchecked,
  type ActiveRequest,
  type Invoke,
  type Runtime,
} from '@tramline/http';
import { dataJson } from '../frames';
import type { HandlerPlan } from '../plan/socket-plan';

/** Gives the JSON of a result, or `undefined` for none. */
type Encode = (result: unknown, call: ActiveRequest) => string | undefined;

/** Holds a handler's result to `@Returns` or to its return type, in the same way as a route's. */
export function withResultRules(invoke: Invoke, plan: HandlerPlan, { settings }: Runtime): [Invoke, Encode] {
  const { result: declared, interceptors, route, endpoint } = plan;
  if (!declared || isUnchecked(declared))
    return [hideByReturnType(invoke, route.controller!, endpoint.method), dataJson];

  const cut = compileResult(declared, settings.types);
  // The result is cut as it is written, unless an interceptor must see it first or a schema must judge it.
  const encode = interceptors.length === 0 ? compileEncoder(declared, settings.types) : undefined;
  if (encode) return [invoke, (result, call) => (isData(result) ? encode(result, call) : dataJson(cut(result, call)))];
  const invokeAndCut: Invoke = (call) => {
    const result = invoke(call);
    return isThenable(result) ? Promise.resolve(result).then((value) => cut(value, call)) : cut(result, call);
  };
  return [invokeAndCut, dataJson];
}

function isData(result: unknown): boolean {
  return typeof result === 'object' && result !== null && !isReply(result);
}
