// How another package, such as OpenAPI with its @ApiProperty, makes a field and its type known.
import { lineage, type AbstractClass } from '@tramline/core';
import { derivationOf } from '../../decorators/derived-dtos';
import { declarersOf } from '../input/declarations';

/** The metadata key under which another package notes a field's type, in any form that `@Returns` takes. */
export const FIELD_TYPE = Symbol('field type');

const noted = new WeakMap<object, Set<string>>();

/** Records that a class has this field. Decorator metadata can be asked about a field, but cannot list them. */
export function noteField(prototype: object, property: string | symbol): void {
  if (typeof property === 'string') noted.set(prototype, (noted.get(prototype) ?? new Set<string>()).add(property));
}

/** The noted fields of a class, with those that it has inherited or been derived with. */
export function notedFieldsOf(type: AbstractClass): string[] {
  return lineage(type).flatMap((each) => {
    const derivation = derivationOf(each);
    const derived = derivation ? notedFieldsOf(derivation.source).filter(derivation.keeps) : [];
    return [...derived, ...(noted.get(each.prototype) ?? [])];
  });
}

/** The nearest value of a field's metadata, also where the class was derived from the one that has it. */
export function fieldMetadata(key: unknown, type: AbstractClass, property: string): unknown {
  return declarersOf(type, property)
    .map(({ prototype }): unknown => Reflect.getOwnMetadata(key, prototype, property))
    .findLast((value) => value !== undefined);
}
