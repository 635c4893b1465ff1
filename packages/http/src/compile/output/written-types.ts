// Reads a type as it is given to a decorator.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { AbstractClass } from '@tramline/core';
import { NamedType } from '../../decorators/value-types';
import type { Shape } from '../../types/shape';
import { oneOfPlan, primitivePlan } from '../input/scalar-types';
import type { ScalarPlan } from '../input/value-plan';

export const ANY: Shape = { kind: 'any' };

/** What the compiler records where it knows no class, and the classes that JSON has its own way with. */
const NO_FIELDS = new Set(['Object', 'Array', 'Function', 'Promise', 'Symbol', 'Map', 'Set', 'RegExp', 'Error', 'URL']);

/** A list has one element, so more than this many levels can only be a function that returns itself. */
const MOST_LEVELS = 32;

export function isSchema(value: unknown): value is StandardSchemaV1 {
  return typeof (value as Partial<StandardSchemaV1> | undefined)?.['~standard']?.validate === 'function';
}

/** Takes off the lists and the functions around a type. It throws what such a function throws. */
export function unwrap(written: unknown): { readonly type: unknown; readonly depth: number } {
  let type = written;
  let depth = 0;
  for (let level = 0; level < MOST_LEVELS && !isSchema(type); level++) {
    if (Array.isArray(type) && type.length === 1) [type, depth] = [type[0], depth + 1];
    else if (typeof type === 'function' && !type.prototype) type = type();
    else break;
  }
  return { type, depth };
}

/** Whether it is a class whose fields say what is sent. */
export function isDataClass(type: unknown): type is AbstractClass {
  if (typeof type !== 'function' || !type.prototype || isSchema(type) || simpleShapeOf(type)) return false;
  return !(NO_FIELDS.has(type.name) && Reflect.get(globalThis, type.name) === type);
}

/** The shape of `String`, `Int`, `oneOf(…)`, `Buffer` and their like. */
export function simpleShapeOf(type: unknown): Shape | undefined {
  if (typeof type === 'function' && type.prototype && 'BYTES_PER_ELEMENT' in type) return { kind: 'bytes' };
  if (!(type instanceof NamedType)) return scalarShapeOf(primitivePlan(type));
  if (type.kind === 'unchecked') return ANY;
  return scalarShapeOf(type.kind === 'one-of' ? oneOfPlan(type.values) : { kind: type.kind });
}

export function scalarShapeOf(plan: ScalarPlan | undefined): Shape | undefined {
  if (plan?.kind === 'one-of') return unionOf(plan.values.map((value) => ({ kind: 'literal', value })));
  if (plan?.kind === 'int') return { kind: 'number' };
  if (plan?.kind === 'uuid') return { kind: 'string' };
  return plan && { kind: plan.kind };
}

export function listOf(element: Shape, depth = 1): Shape {
  return depth === 0 ? element : listOf({ kind: 'list', element }, depth - 1);
}

export function unionOf(members: readonly Shape[]): Shape {
  const distinct = [...new Set(members)];
  return distinct.length === 1 ? distinct[0]! : { kind: 'union', members: distinct };
}
