import { isThenable, type Class } from '@tramline/core';
import type { Invoke } from '../chain/stage';
import { ClassRules, hasClassRules } from './class-rules';
import { isReply } from './is-reply';
import { Serializer } from './serializer';

type Data = Record<string, unknown>;

/** What the compiler records for types that are no class of the app's. */
const BUILT_IN = new Set<unknown>([Object, Array, Promise, Function, String, Number, Boolean, BigInt, Date, Map, Set]);

/**
 * TypeScript lets a handler that declares a class return any object with the same fields, such as a database row. This
 * removes from such a result the fields that the class hides. It does not rename or transform, because the handler may
 * have done that.
 */
export function hideByReturnType(call: Invoke, controller: Class, method: string | symbol): Invoke {
  const type: unknown = Reflect.getMetadata('design:returntype', controller.prototype, method);
  if (!isAppClass(type)) return call;
  const hide = (result: unknown): unknown => (hasClassRules() ? withoutHidden(result, type, new Map()) : result);
  return (request) => {
    const result = call(request);
    if (result === request.res) return result;
    return isThenable(result) ? Promise.resolve(result).then(hide) : hide(result);
  };
}

function isAppClass(type: unknown): type is Class {
  return typeof type === 'function' && type.prototype !== undefined && !BUILT_IN.has(type);
}

/**
 * `copies` holds the copy of each object on the current path. So a cycle stays a cycle, and is reported when it is
 * sent.
 */
function withoutHidden(value: unknown, type: Class, copies: Map<object, Data>): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date || isReply(value)) return value;
  if (Array.isArray(value)) return value.map((each) => withoutHidden(each, type, copies));
  // An instance is sent under its own rules.
  if ((value as object) instanceof type) return value;
  const known = copies.get(value);
  if (known) return known;

  const rules = ClassRules.of(type);
  const isPlain = typeof (value as Data).toJSON !== 'function' && ClassRules.ofInstance(value) === null;
  const data = (isPlain ? value : new Serializer({ usesClassRules: true, isFinal: false }).serialize(value)) as Data;
  if (typeof data.toJSON === 'function' || Array.isArray(data)) return data;
  const copy: Data = {};
  let isChanged = false;
  copies.set(value, copy);
  for (const [key, member] of Object.entries(data)) {
    const isHidden = key === '__proto__' || rules?.hides(key);
    if (!isHidden) copy[key] = nestedWithoutHidden(member, key, data, type, copies);
    isChanged ||= isHidden || !Object.is(copy[key], member);
  }
  copies.delete(value);
  return isChanged ? copy : data;
}

function nestedWithoutHidden(
  member: unknown,
  key: string,
  parent: object,
  type: Class,
  copies: Map<object, Data>,
): unknown {
  if (typeof member !== 'object' || member === null) return member;
  const declared = ClassRules.of(type)?.ruleFor(key)?.declared;
  const hide = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value) || value instanceof Set) return Array.from(value, hide);
    if (value instanceof Map) return new Map(Array.from(value, ([name, each]) => [name, hide(each)]));
    const nested = declared?.classOf(value, parent) ?? Reflect.getMetadata('design:type', type.prototype, key);
    return isAppClass(nested) ? withoutHidden(value, nested, copies) : value;
  };
  return declared || !(Symbol.iterator in member) ? hide(member) : member;
}
