import { types } from 'node:util';

type Data = Record<string, unknown>;
export type Collection = Set<unknown> | Map<unknown, unknown>;

export function isCollection(value: object): value is Collection {
  // Testing for `Symbol.toStringTag` first saves ordinary objects a call into C++.
  return Symbol.toStringTag in value && (types.isSet(value) || types.isMap(value));
}

/** If `toJSON` is an own property and returns `{ ...this }`, its result has `toJSON` too, which must be removed. */
export function withoutToJson({ toJSON, ...data }: Data): Data {
  return data;
}

export function isInstance(object: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(object);
  return prototype !== null && Object.getPrototypeOf(prototype) !== null;
}
