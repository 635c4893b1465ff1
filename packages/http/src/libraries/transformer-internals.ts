// All that Tramline knows of class-transformer beyond its public API.
import { lineage, type AbstractClass, type Class } from '@tramline/core';
import type { ExposeMetadata, TransformationType, TransformMetadata, TypeMetadata } from 'class-transformer';
import { canWatchModules } from './loaded-modules';
import { TransformerCopies } from './transformer-copies';
import { TABLE_NAMES, type Table, type Tables } from './transformer-tables';

/** class-transformer's default metadata storage. Its `find…` and `get…` methods include ancestors. */
export interface TransformerStorage extends Tables {
  getStrategy(target: object): 'excludeAll' | 'exposeAll' | 'none';
  getExposedProperties(target: object, direction: TransformationType): string[];
  getExcludedProperties(target: object, direction: TransformationType): string[];
  findExposeMetadata(target: object, property: string): ExposeMetadata | undefined;
  findTypeMetadata(target: object, property: string): TypeMetadata | undefined;
  /** In the order of running. */
  findTransformMetadatas(target: object, property: string, direction: TransformationType): TransformMetadata[];
}

// Members of `TransformationType`, without loading the whole library.
export const PLAIN_TO_CLASS = 0 as TransformationType;
export const CLASS_TO_PLAIN = 1 as TransformationType;

/** A class that was given the decorators of another. */
interface Derivation {
  readonly source: AbstractClass;
  readonly target: Class;
  readonly keeps: (key: string) => boolean;
}

const derivations: Derivation[] = [];
let transformer: TransformerStorage | undefined;
let copies: TransformerCopies;

// Under Jest the storage is loaded at once. A test may reset the modules before the first use, and then the copy that
// its classes use could not be reached.
if (!canWatchModules) load();

function load(): TransformerStorage {
  transformer = require('class-transformer/cjs/storage').defaultMetadataStorage as TransformerStorage;
  copies = new TransformerCopies(transformer, deriveAgain);
  copies.start();
  return transformer;
}

/** It also holds the decorators of the library's other copies in the process. */
export function transformerStorage(): TransformerStorage {
  if (!canWatchModules) copies.refresh();
  return transformer ?? load();
}

export function transformerCopies(): TransformerCopies {
  transformerStorage();
  return copies;
}

/** Whether any class has `@Exclude`, `@Expose` or `@Transform`. */
export function hasOutputRules(): boolean {
  const storage = transformerStorage();
  return (
    storage._excludeMetadatas.size > 0 || storage._exposeMetadatas.size > 0 || storage._transformMetadatas.size > 0
  );
}

function tablesOf(storage: Tables): Table<object>[] {
  return TABLE_NAMES.map((name) => storage[name]);
}

/** The properties that have any of class-transformer's decorators, inherited ones too. */
export function transformedProperties(type: AbstractClass): string[] {
  const keys = tablesOf(transformerStorage()).flatMap((table) =>
    lineage(type).flatMap((each) => [...(table.get(each)?.keys() ?? [])]),
  );
  return [...new Set(keys)].filter((key) => key !== undefined);
}

/** The nearest class that has `@Exclude()` or `@Expose()` on itself. The library forgets an ancestor's. */
export function classWithStrategy(type: AbstractClass): AbstractClass {
  return lineage(type).findLast((each) => transformerStorage().getStrategy(each) !== 'none') ?? type;
}

/** Gives `target` the class-transformer decorators that are in force on `source`. */
export function copyTransformerMetadata(source: AbstractClass, target: Class, keeps: (key: string) => boolean): void {
  const derivation = { source, target, keeps };
  // The app may give the class to its own copy's functions.
  for (const storage of [transformerStorage(), ...copies.others]) derive(storage, derivation);
  derivations.push(derivation);
}

/** A copy may be found after classes were derived from those that it decorates. */
function deriveAgain(other: Tables): void {
  for (const derivation of derivations) {
    if (derive(other, derivation)) derive(transformer!, derivation);
  }
}

/** Returns whether the storage had anything to copy. */
function derive(storage: Tables, { source, target, keeps }: Derivation): boolean {
  const ancestors = lineage(target).slice(0, -1);
  let hasCopied = false;
  for (const table of tablesOf(storage)) {
    const entries = new Map<string | undefined, object>();
    for (const declaringClass of lineage(source)) {
      for (const [key, entry] of table.get(declaringClass) ?? []) {
        if (key === undefined ? declaringClass !== classWithStrategy(source) : !keeps(key)) continue;
        // Transforms add up, and run from the end of their list: an ancestor's first.
        const earlier = (entries.get(key) ?? []) as object[];
        // Two parts of an IntersectionType may have one transform from a common source. It runs once.
        const inherited = ancestors.flatMap((each) => table.get(each)?.get(key) ?? []);
        const isNew = (transform: object): boolean => !inherited.includes(transform);
        entries.set(key, Array.isArray(entry) ? [...entry.filter(isNew), ...earlier] : { ...entry, target });
      }
    }
    if (entries.size === 0) continue;
    // The table's own `set` may forward these entries, and so overwrite those that were derived from all copies
    // together.
    Map.prototype.set.call(table, target, entries);
    hasCopied = true;
  }
  return hasCopied;
}
