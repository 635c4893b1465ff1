// The four tables in which each copy of class-transformer, from 0.1.10 on, keeps what its decorators say.
import type { ExcludeMetadata, ExposeMetadata, TransformMetadata, TypeMetadata } from 'class-transformer';

/** By class, then by property. A decorator on the class itself is under `undefined`. */
export type Table<Entry> = Map<object, Map<string | undefined, Entry>>;

export interface Tables {
  readonly _typeMetadatas: Table<TypeMetadata>;
  readonly _transformMetadatas: Table<TransformMetadata[]>;
  readonly _exposeMetadatas: Table<ExposeMetadata>;
  readonly _excludeMetadatas: Table<ExcludeMetadata>;
}

/** The storage's method that writes to each table. */
const WRITERS = {
  _typeMetadatas: 'addTypeMetadata',
  _transformMetadatas: 'addTransformMetadata',
  _exposeMetadatas: 'addExposeMetadata',
  _excludeMetadatas: 'addExcludeMetadata',
} as const;

export const TABLE_NAMES = Object.keys(WRITERS) as (keyof Tables)[];

interface Entry {
  readonly target: object;
  readonly options?: object;
  readonly transformFn?: (...args: never[]) => unknown;
  /** The entry of an old version that this one was made from. */
  readonly original?: Entry;
}

/** It runs no getter, so it is safe to ask of any object. */
export function hasTables(value: unknown): value is Tables {
  if (typeof value !== 'object' || value === null) return false;
  return TABLE_NAMES.every((name) => Object.getOwnPropertyDescriptor(value, name)?.value instanceof Map);
}

/** Adds the entries of one storage to another. */
export function mergeTables(from: Tables, into: Tables): void {
  for (const name of TABLE_NAMES) {
    for (const target of from[name].keys()) mergeClass(from[name], into[name], target);
  }
}

/** Adds to `into` whatever is written to `from` later. What `from` itself holds does not change. */
export function forwardWrites(from: Tables, into: Tables): void {
  for (const name of TABLE_NAMES) {
    afterEachCall(from, WRITERS[name], ({ target }: Entry) => mergeClass(from[name], into[name], target));
    // Libraries that derive classes, such as @nestjs/mapped-types, write to the table directly.
    afterEachCall(from[name], 'set', (target: object) => mergeClass(from[name], into[name], target));
  }
}

function afterEachCall<First>(object: object, method: string, listener: (first: First) => void): void {
  const original = Reflect.get(object, method) as (...args: unknown[]) => unknown;
  Reflect.set(object, method, (first: First, ...rest: unknown[]) => {
    const result = original.call(object, first, ...rest);
    listener(first);
    return result;
  });
}

function mergeClass(from: Table<Entry | Entry[]>, into: Table<Entry | Entry[]>, target: object): void {
  const merged = into.get(target) ?? new Map<string | undefined, Entry | Entry[]>();
  for (const [key, entry] of from.get(target) ?? []) {
    merged.set(key, Array.isArray(entry) ? mergeLists((merged.get(key) ?? []) as Entry[], entry) : upgrade(entry));
  }
  if (merged.size > 0 && !into.has(target)) into.set(target, merged);
}

/** A transform that was listed twice would run twice. */
function mergeLists(known: Entry[], entries: Entry[]): Entry[] {
  const originals = new Set(known.map((entry) => entry.original ?? entry));
  return [...known, ...entries.filter((entry) => !originals.has(entry.original ?? entry)).map(upgrade)];
}

/** Up to 0.3.1, an entry is an instance of a class, may lack options, and has a transform of three arguments. */
function upgrade(entry: Entry): Entry {
  if (Object.getPrototypeOf(entry) === Object.prototype) return entry;
  const transform = entry.transformFn as ((value: unknown, obj: unknown, type: unknown) => unknown) | undefined;
  const transformFn = ({ value, obj, type }: Record<string, unknown>): unknown => transform!(value, obj, type);
  return { ...entry, options: entry.options ?? {}, original: entry, ...(transform && { transformFn }) };
}
