import type { Class } from '@tramline/core';

/** The metadata key under which another package notes a field's type, as a class, `[class]` or `() => type`. */
export const FIELD_TYPE = Symbol('field type');

/** What the compiler records for types that are no class of the app's. */
const BUILT_IN = new Set<unknown>([Object, Array, Promise, Function, String, Number, Boolean, BigInt, Date, Map, Set]);

const fieldClasses = new WeakMap<Class, Map<string, Class | undefined>>();

export function isAppClass(type: unknown): type is Class {
  return typeof type === 'function' && type.prototype !== undefined && !BUILT_IN.has(type);
}

/** The class of a field or of its elements, as far as that is known without `@Type`. */
export function classOfField(type: Class, key: string): Class | undefined {
  let known = fieldClasses.get(type);
  if (!known) fieldClasses.set(type, (known = new Map()));
  if (known.has(key)) return known.get(key);

  const declared = [FIELD_TYPE, 'design:type'].flatMap((name) => Reflect.getMetadata(name, type.prototype, key) ?? []);
  const found = declared.map(innermost).find(isAppClass);
  // Keys may come from data, so only those that are declared are kept.
  if (declared.length > 0) known.set(key, found);
  return found;
}

function innermost(type: unknown): unknown {
  if (Array.isArray(type)) return innermost(type[0]);
  return typeof type === 'function' && !type.prototype ? innermost(type()) : type;
}
