// All that Tramline knows of class-transformer beyond its public API.
import { lineage, type AbstractClass, type Class } from '@tramline/core';
import type {
  ExcludeMetadata,
  ExposeMetadata,
  TransformationType,
  TransformMetadata,
  TypeMetadata,
} from 'class-transformer';

/** By class, then by property. A decorator on the class itself is under `undefined`. */
type Table<Entry> = Map<object, Map<string | undefined, Entry>>;

/** class-transformer's default metadata storage. Its `find…` and `get…` methods include ancestors. */
export interface TransformerStorage {
  readonly _typeMetadatas: Table<TypeMetadata>;
  readonly _transformMetadatas: Table<TransformMetadata[]>;
  readonly _exposeMetadatas: Table<ExposeMetadata>;
  readonly _excludeMetadatas: Table<ExcludeMetadata>;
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

let transformer: TransformerStorage | undefined;

export function transformerStorage(): TransformerStorage {
  return (transformer ??= require('class-transformer/cjs/storage').defaultMetadataStorage as TransformerStorage);
}

/** Whether any class has `@Exclude`, `@Expose` or `@Transform`. */
export function hasOutputRules(): boolean {
  const storage = transformerStorage();
  return (
    storage._excludeMetadatas.size > 0 || storage._exposeMetadatas.size > 0 || storage._transformMetadatas.size > 0
  );
}

function transformerTables(): Table<object>[] {
  const storage = transformerStorage();
  return [storage._typeMetadatas, storage._transformMetadatas, storage._exposeMetadatas, storage._excludeMetadatas];
}

/** The properties that have any of class-transformer's decorators, inherited ones too. */
export function transformedProperties(type: AbstractClass): string[] {
  const keys = transformerTables().flatMap((table) =>
    lineage(type).flatMap((each) => [...(table.get(each)?.keys() ?? [])]),
  );
  return [...new Set(keys)].filter((key) => key !== undefined);
}

/** The nearest class that has `@Exclude()` or `@Expose()` on itself. The library forgets an ancestor's. */
export function strategyOwner(type: AbstractClass): AbstractClass {
  return lineage(type).findLast((each) => transformerStorage().getStrategy(each) !== 'none') ?? type;
}

/** Gives `target` the class-transformer decorators that are in force on `source`. */
export function copyTransformerMetadata(source: AbstractClass, target: Class, keeps: (key: string) => boolean): void {
  for (const table of transformerTables()) {
    const copies = new Map<string | undefined, object>();
    for (const owner of lineage(source)) {
      for (const [key, entry] of table.get(owner) ?? []) {
        if (key === undefined ? owner !== strategyOwner(source) : !keeps(key)) continue;
        // Transforms add up, and run from the end of their list: an ancestor's first.
        const earlier = (copies.get(key) ?? []) as object[];
        copies.set(key, Array.isArray(entry) ? [...entry, ...earlier] : { ...entry, target });
      }
    }
    if (copies.size > 0) table.set(target, copies);
  }
}
