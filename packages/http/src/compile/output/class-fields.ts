// Finds the fields of a class that tramline.gen.ts does not describe.
import { lineage, type AbstractClass } from '@tramline/core';
import {
  CLASS_TO_PLAIN,
  hasRules,
  rulesOf,
  transformedProperties,
  transformerStorage,
} from '../../libraries/library-internals';
import { entityFieldsOf } from '../../libraries/typeorm-entities';
import { exposureOf } from '../input/exposure';
import { fieldMetadata, notedFieldsOf } from './noted-fields';

export interface ClassFields {
  readonly names: readonly string[];
  /** What a new instance holds. */
  readonly initial: ReadonlyMap<string, unknown>;
  /** Why the class is likely to have more fields than these. */
  readonly doubt: string | undefined;
}

/** The fields of a new instance, and those that a decorator has made known. */
export function fieldsOfClass(type: AbstractClass): ClassFields {
  const sample = sampleOf(type);
  const initial = new Map<string, unknown>(Object.entries(sample ?? {}));
  const ruled = hasRules(type) ? rulesOf(type).map(({ propertyName }) => propertyName) : [];
  const described = [...entityFieldsOf(type).keys(), ...ruled, ...notedFieldsOf(type)];
  const isData = (name: string): boolean =>
    typeof initial.get(name) !== 'function' &&
    typeof memberOf(type, name)?.value !== 'function' &&
    // TypeORM's lazy relations are such promises.
    fieldMetadata('design:type', type, name) !== Promise;
  const names = [...new Set([...initial.keys(), ...described, ...transformedProperties(type)])].filter(isData);
  return { names, initial, doubt: described.length > 0 ? undefined : doubtAbout(type, sample) };
}

/** The method or accessor of that name. */
export function memberOf(type: AbstractClass, name: string): PropertyDescriptor | undefined {
  return lineage(type)
    .map(({ prototype }) => Object.getOwnPropertyDescriptor(prototype, name))
    .findLast(Boolean);
}

/** The fields, getters and methods that have `@Expose`. */
export function exposedMembersOf(type: AbstractClass): string[] {
  return transformerStorage().getExposedProperties(type, CLASS_TO_PLAIN);
}

/** A constructor that copies from a row needs an object to read. */
function sampleOf(type: AbstractClass): object | undefined {
  for (const args of [[], Array.from({ length: type.length }, () => ({}))]) {
    try {
      return Reflect.construct(type, args) as object;
    } catch {
      // The decorators may still tell the fields.
    }
  }
  return undefined;
}

/** Whoever hides one field expects the others to be sent, although they have no decorator. */
function doubtAbout(type: AbstractClass, sample: object | undefined): string | undefined {
  // No property has an empty name, so this asks about the decorator on the class itself.
  if (!exposureOf(type, '', CLASS_TO_PLAIN, undefined).isIncluded) return undefined;
  if (!sample) return 'its constructor throws without real arguments';
  const exposed = exposedMembersOf(type);
  const isErased = (name: string): boolean => !(name in sample) && !exposed.includes(name);
  return transformedProperties(type).some(isErased) ? 'the compiler leaves out fields that have no value' : undefined;
}
