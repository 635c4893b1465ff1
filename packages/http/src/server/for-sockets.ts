// The parts of planning and of the chain that `tramline/ws` uses to treat a message like a request.

export {
  describeValue,
  isThenable,
  isToken,
  lineage,
  Pending,
  type Class,
  type InjectionToken,
  type Place,
  type SourcePosition,
} from '@tramline/core';

export { readError } from '../errors/read-error';
export { RequestOverError } from '../errors/request-over-error';
export type { EndpointPlan } from '../compile/plan';
export { socketProblems } from '../errors/problems/socket-problems';
export { chooseUpgrades } from '../node-internals/choose-upgrades';

export { declarations, declare, declareInjectable, type Declaration } from '../decorators/declaration';
export { recordParameter } from '../decorators/parameter-records';
export type { GroupSelection, Presence } from '../decorators/parameters';

export type { Compilation, Inherited } from '../compile/compilation';
export { flatten } from '../compile/levels';
export { aSize, aTimeout, aWholeNumber, checkOptions, orInfinity, type OptionRules } from '../compile/option-checks';
export { extendPaths } from '../compile/pattern/full-path';
export { controllerDeclaration, methodsPlanners, planMethod, type Mounted } from '../compile/plan-controller';
export { addRoute } from '../compile/plan-route';
export { SOCKET_VERB, SocketEvents, type SocketEvent } from '../compile/socket-routes';
export { decodePath, escapeRawBytes, normalizeUrl, withoutQuery } from '../routing/request-path';
export { SocketTable } from '../routing/socket-table';

export { bindStep, instanceSource } from '../chain/bound-step';
export { guardStage } from '../chain/guards';
export { intercept } from '../chain/interceptors';
export type { ActiveRequest, Continuation, Invoke, Stage } from '../chain/stage';
export { stepChannel, traceStep } from '../chain/step-channel';
export { compileBinders, subjectOf, type Binder } from '../binding/binders';
export { parseJson } from '../binding/body/json';
export { withArguments } from '../binding/handler-call';
export { compileReader } from '../binding/validation/read-value';
export { hideByReturnType } from '../serialize/declared-result';
export { applyOutputRules } from '../serialize/output-rules';
export { compileEncoder, isUnchecked } from '../serialize/declared/compile-result';
export { toJson } from '../serialize/to-json';
export { nearest as nearestFilter, type BoundFilter } from '../failure/filters';
export { problemJson } from '../failure/send-error';
export { Dispatcher } from '../dispatch/dispatcher';
export type { Runtime } from '../dispatch/runtime';

export { APP_PARTS, type AppParts } from './built-in-providers';
