import type { DtoPlan, FieldPlan } from '@tramline/http';
import { isDeepStrictEqual } from 'node:util';

/** A field's default, if it is plain JSON and the same in every instance: a random id or today's date is neither. */
export function constantDefault({ type }: DtoPlan, field: FieldPlan): unknown {
  if (!isPlain(field.default)) return undefined;
  return isDeepStrictEqual(Reflect.get(new type(), field.property), field.default) ? field.default : undefined;
}

function isPlain(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isPlain);
  return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}
