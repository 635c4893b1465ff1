import type { Class } from '@tramline/core';
import { FIELD_TYPE } from '../compile/output/noted-fields';
import { unwrap } from '../compile/output/written-types';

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
  const found = declared.map((each) => unwrap(each).type).find(isAppClass);
  // Keys may come from data, so only those that are declared are kept.
  if (declared.length > 0) known.set(key, found);
  return found;
}
