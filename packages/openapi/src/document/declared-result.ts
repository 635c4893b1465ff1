// Follows a route's declared result through its interceptors, to what reaches the client.
import { membersOf, type ResultPlan, type RoutePlan, type Shape, type StepPlan, type TypeTable } from '@tramline/http';
import { filtered, holdsNext, mayBe } from '../schema/shape-parts';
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
function hasReturns(plan: RoutePlan, types: TypeTable | undefined): boolean {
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
  const responses = parametersOf(plan).filter((parameter) => parameter.source === 'res');
  const isManual = responses.some(({ manual }) => manual);
  if (!hasReturns(plan, types)) {
    // A handler that writes to the response itself returns nothing, whatever it sends.
    const mayRespond = isManual || (responses.length > 0 && own.data.length + own.replies.length === 0);
    return mayRespond ? { data: [], replies: [{ kind: 'reply' }], mayBeEmpty: !isManual } : own;
  }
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

function intercepted(inner: Result, written: Shape): Result {
  // A reply of no known kind is one that `isReply` has found in what `next()` gave.
  const isPassed = (member: Shape): boolean => member.kind === 'reply' && member.of === undefined;
  const passesAll = mayBe(written, 'next');
  const passesReplies = passesAll || membersOf(written).some(isPassed);
  const rest: Result = {
    data: inner.data,
    replies: passesReplies ? [] : inner.replies,
    mayBeEmpty: inner.mayBeEmpty && !passesAll && !mayBe(written, 'undefined'),
  };
  const isWrapper = !passesAll && holdsNext(written);
  const mayOccur = (member: Shape): boolean => {
    // Beside a wrapper, `null` and `undefined` are taken to be the handler's, passed on.
    if (isWrapper && member.kind === 'undefined') return inner.mayBeEmpty;
    if (isWrapper && member.kind === 'null') return inner.data.some(mayBeNull);
    if (!holdsNext(member)) return !isPassed(member);
    return rest.data.length + rest.replies.length > 0 || rest.mayBeEmpty;
  };
  const shape = filtered(written, mayOccur) ?? { kind: 'never' };
  const own = split({ kind: 'shape', shape, groups: undefined, next: rest });
  return {
    data: [...(passesAll ? inner.data : []), ...own.data],
    replies: [...(passesReplies ? inner.replies : []), ...own.replies],
    eventData: inner.eventData,
    mayBeEmpty: own.mayBeEmpty || (passesAll && inner.mayBeEmpty),
  };
}

function mayBeNull(data: Data): boolean {
  return data.kind === 'schema' || mayBe(data.shape, 'null', 'any');
}
