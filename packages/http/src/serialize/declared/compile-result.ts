// Nothing is compiled here until a route's first result, so a declaration adds little to the boot.
import { describeValue } from '@tramline/core';
import type { ActiveRequest } from '../../chain/stage';
import type { ResultGroups, ResultPlan } from '../../compile/output/result-plan';
import { unionOf } from '../../compile/output/written-types';
import type { Context } from '../../contracts/context';
import { MAP_DATA, Reply } from '../../contracts/reply';
import { membersOf, type Shape } from '../../types/shape';
import type { TypeTable } from '../../types/type-table';
import { CycleError } from '../cycles';
import { isReply } from '../is-reply';
import { JsonBuffer } from '../json/json-buffer';
import { toJson, type Encode } from '../to-json';
import { Cutter } from './cutter';
import { schemaOutputOf } from './schema-output';
import { Selection } from './selection';
import { isOpen } from './shape-kinds';
import { writerOf } from './writers';

/** Gives what is sent for a result, as data for `toJson`. Only an async schema makes it a promise. */
export type Cut = (result: unknown, ctx: Context) => unknown;

const REPLY_KINDS: readonly Shape['kind'][] = ['reply', 'events', 'stream'];
const EMPTY_KINDS: readonly Shape['kind'][] = ['undefined', 'never'];

/** Whether the declaration leaves every result as it is. */
export function isUnchecked(plan: ResultPlan): boolean {
  return plan.kind === 'shape' && membersOf(plan.shape).every((each) => isOpen(each) || each.kind === 'reply');
}

/** Replies, streams and bytes pass as they are, except that the data of server events is cut too. */
export function compileResult(plan: ResultPlan, types: TypeTable | undefined): Cut {
  const [cutData, cutEvent] = plan.kind === 'schema' ? schemaCuts(plan) : shapeCuts(plan, types);
  return (result, ctx) => {
    if (!isReply(result)) return cutData(result, ctx);
    if (result instanceof Reply && cutEvent) result[MAP_DATA]?.((data) => cutEvent(data, ctx));
    return result;
  };
}

/** Cuts an object and writes its JSON in one pass. Undefined for a schema, and for a type that has no data. */
export function compileEncoder(plan: ResultPlan, types: TypeTable | undefined): Encode | undefined {
  if (plan.kind === 'schema' || isVoid(plan.shape)) return undefined;
  const { shape } = plan;
  const selectionFor = selector(plan.groups, types);
  return (result, ctx) => {
    const cutter = new Cutter(selectionFor(ctx));
    try {
      const json = JsonBuffer.collect((out) => writerOf(shape, cutter.selection)(out, result, '', cutter));
      // It is empty if toJSON gave nothing, and the error for that is the usual one.
      return json || toJson(result);
    } catch (error) {
      // The writer does not know the path to where it is. This finds the same cycle, from the root.
      if (error instanceof CycleError) toJson(new Cutter(cutter.selection).cut(result, shape));
      throw error;
    }
  };
}

function schemaCuts({ schema, depth }: ResultPlan & { kind: 'schema' }): [data: Cut, event: Cut] {
  const cut: Cut = (result) => schemaOutputOf(result, schema, depth);
  return [cut, cut];
}

function shapeCuts(
  { shape, groups }: ResultPlan & { kind: 'shape' },
  types: TypeTable | undefined,
): [data: Cut, event: Cut | undefined] {
  const selectionFor = selector(groups, types);
  const cutBy =
    (type: Shape): Cut =>
    (result, ctx) =>
      new Cutter(selectionFor(ctx)).cut(result, type);
  if (isVoid(shape)) return [dropData(), undefined];
  const members = membersOf(shape);
  const events = members.flatMap((member) => (member.kind === 'events' ? [member.data] : []));
  if (events.length > 0) return [cutBy(shape), cutBy(unionOf(events))];
  // A return type that names a reply says nothing of its events. `@Returns` has no other way to name their data.
  return [cutBy(shape), members.some(({ kind }) => REPLY_KINDS.includes(kind)) ? undefined : cutBy(shape)];
}

function isVoid(shape: Shape): boolean {
  return membersOf(shape).every(({ kind }) => EMPTY_KINDS.includes(kind));
}

/** The compiler lets a function that is declared `void` pass on another's result, such as a row. Nobody meant to send it. */
function dropData(): Cut {
  let hasWarned = false;
  return (result, ctx) => {
    if (result === undefined || result === null || hasWarned) return undefined;
    hasWarned = true;
    (ctx as Partial<ActiveRequest>).log?.('warn', 'The handler is declared void, so its result was not sent.');
    return undefined;
  };
}

function selector(groups: ResultGroups, types: TypeTable | undefined): (ctx: Context) => Selection {
  let fixed: Selection | undefined;
  if (typeof groups !== 'function') return () => (fixed ??= Selection.of(types, groups));
  return (ctx) => {
    const selected: unknown = groups(ctx);
    if (selected === undefined || Array.isArray(selected)) return Selection.of(types, selected);
    // Nothing else will handle its rejection, which would end the process.
    if (selected instanceof Promise) selected.catch(() => {});
    throw new TypeError(`The groups function of @Returns gave ${describeValue(selected)}. Return a list of names.`);
  };
}
