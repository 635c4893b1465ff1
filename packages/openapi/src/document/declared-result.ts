// Follows a route's declared result through its interceptors, to what reaches the client.
import { membersOf, type ResultPlan, type RoutePlan, type Shape, type StepPlan, type TypeTable } from '@tramline/http';
import { filtered, mayBe, reachedFrom } from '../schema/shape-parts';
import { parametersOf } from './endpoints';

/** A value that is sent as text or as JSON. In the result of an interceptor, `next` is what it wraps. */
export type Data = ResultPlan & { readonly next?: Result };

/** All that a route may answer with when it succeeds. */
export interface Result {
  readonly data: readonly Data[];
  /** Bytes, streams, events and other replies. */
  readonly replies: readonly Shape[];
  /** What `@Returns` makes of the data of events. */
  readonly eventData?: readonly Data[];
  /** Whether it may be `undefined`. */
  readonly mayBeEmpty: boolean;
}

const isReply = ({ kind }: Shape): boolean => ['bytes', 'stream', 'events', 'reply'].includes(kind);
const isData = (shape: Shape): boolean => !isReply(shape) && !['undefined', 'never', 'next'].includes(shape.kind);

/** Undefined if neither `@Returns` nor tramline.gen.ts tells it. */
export function declaredResultOf(plan: RoutePlan, types: TypeTable | undefined): Result | undefined {
  const own = handlerResultOf(plan, types);
  return plan.interceptors.reduceRight((inner: Result | undefined, step) => {
    const shape = interceptorShapeOf(step, types);
    if (!inner || !shape) return inner;
    if (!mayBe(shape, 'any')) return intercepted(inner, shape);
    // It may make anything of the result. `@Returns` is then the best that is known.
    return hasReturns(plan, types) || mayBe(shape, 'next') ? inner : undefined;
  }, own);
}

/** Whether its result is declared by `@Returns` or `returns`, and not by the return type. */
export function hasReturns(plan: RoutePlan, types: TypeTable | undefined): boolean {
  const { result } = plan;
  return result !== undefined && (result.kind !== 'shape' || result.shape !== returnShapeOf(plan, types));
}

/** What an interceptor answers with, if tramline.gen.ts has it. */
export function interceptorShapeOf({ source, provider }: StepPlan, types: TypeTable | undefined): Shape | undefined {
  return types?.resultOfInterceptor(provider?.recipe.type ?? source);
}

function returnShapeOf({ route, endpoint }: RoutePlan, types: TypeTable | undefined): Shape | undefined {
  if (endpoint.kind !== 'method' || !route.controller) return undefined;
  const node = types?.methodOf(route.controller, endpoint.method)?.returns;
  return node && types?.shapeOf(node);
}

function handlerResultOf(plan: RoutePlan, types: TypeTable | undefined): Result | undefined {
  const declared = plan.result;
  if (!declared) return undefined;
  const returned = returnShapeOf(plan, types);
  const own = declared.kind === 'shape' ? split(declared) : { data: [declared], replies: [], mayBeEmpty: false };
  const isManual = parametersOf(plan).some((parameter) => parameter.source === 'res' && parameter.manual);
  // A handler that writes to the response itself returns nothing, whatever it sends.
  if (!hasReturns(plan, types)) return isManual && own.mayBeEmpty ? undefined : own;
  if (!returned || isManual) return own;

  // `@Returns` is about data. The return type still tells what else the handler may give.
  const others = split({ kind: 'shape', shape: returned, groups: undefined });
  const isNullable = mayBe(returned, 'null') && declared.kind === 'shape';
  return {
    data: others.data.length === 0 && others.replies.length > 0 ? [] : isNullable ? own.data.map(orNull) : own.data,
    replies: [...own.replies, ...others.replies],
    eventData: own.data,
    mayBeEmpty: others.mayBeEmpty,
  };
}

function orNull(data: Data): Data {
  return data.kind === 'shape' ? { ...data, shape: { kind: 'union', members: [data.shape, { kind: 'null' }] } } : data;
}

function split(declared: Data & { kind: 'shape' }): Result {
  const shape = filtered(declared.shape, isData);
  return {
    data: shape ? [{ ...declared, shape }] : [],
    replies: membersOf(declared.shape).filter(isReply),
    mayBeEmpty: mayBe(declared.shape, 'undefined'),
  };
}

function intercepted(inner: Result, shape: Shape): Result {
  // A reply of no known kind is one that `isReply` has found in what `next()` gave.
  const isPassed = (member: Shape): boolean => member.kind === 'reply' && member.of === undefined;
  const passesAll = mayBe(shape, 'next');
  const passesReplies = passesAll || membersOf(shape).some(isPassed);
  const passesEmpty = passesAll || mayBe(shape, 'undefined');
  const rest: Result = {
    data: inner.data,
    replies: passesReplies ? [] : inner.replies,
    mayBeEmpty: inner.mayBeEmpty && !passesEmpty,
  };
  const own = split({ kind: 'shape', shape, groups: undefined, next: rest });
  const wraps = ({ kind }: Shape): boolean => kind === 'next';
  const hasRest = rest.data.length > 0 || rest.replies.length > 0 || rest.mayBeEmpty;
  // A wrapper is never sent if all that the route gives passes it by.
  const data = own.data.filter((each) => hasRest || each.kind !== 'shape' || !reachedFrom(each.shape).some(wraps));
  return {
    data: [...(passesAll ? inner.data : []), ...data],
    replies: [...(passesReplies ? inner.replies : []), ...own.replies.filter((member) => !isPassed(member))],
    eventData: inner.eventData,
    // Beside a wrapper, `undefined` is taken to be the handler's.
    mayBeEmpty: passesAll
      ? inner.mayBeEmpty || own.mayBeEmpty
      : own.mayBeEmpty && (inner.mayBeEmpty || !reachedFrom(shape).some(wraps)),
  };
}
