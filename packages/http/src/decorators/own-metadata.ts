import { lineage, type AbstractClass } from '@tramline/core';
import type { MetadataKey } from '../express/route';
import { declarations } from './declaration';

/** What a metadata decorator says on a function, on a class or on its method. The nearest ancestor's value holds. */
export function metadataOn<Value>(target: object, key: MetadataKey<Value>, method?: string): Value | undefined {
  return lineage(target as AbstractClass)
    .map((each) => declarations.read(each, method)?.meta.get(key) as Value | undefined)
    .findLast((value) => value !== undefined);
}
