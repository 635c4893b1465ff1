// What class-transformer's decorators say of one field in one direction. The library respects toClassOnly and
// toPlainOnly for some of their effects only.
import { lineage, type AbstractClass } from '@tramline/core';
import type { ExposeOptions, TransformMetadata, TransformationType, TypeMetadata } from 'class-transformer';
import { derivationOf } from '../../decorators/derived-dtos';
import { PLAIN_TO_CLASS, transformerStorage } from '../../libraries/library-internals';
import { declaredType, declarersOf } from './declarations';
import { ERASED_TYPES } from './infer-field-type';
import { isInGroups, type Groups } from './groups';

type Directed = Pick<ExposeOptions, 'toClassOnly' | 'toPlainOnly'>;

export interface Exposure {
  /** Whether the field is included in this direction. */
  readonly isIncluded: boolean;
  /** The options of the nearest `@Expose` for this direction. */
  readonly exposed: ExposeOptions | undefined;
  /** The most distant class that has `@Exclude` on the field for this direction. */
  readonly excludedBy: AbstractClass | undefined;
  /** Whether an option for the other direction would make class-transformer hide it in this one too. */
  readonly isHiddenOtherWay: boolean;
}

export function exposureOf(
  dtoClass: AbstractClass,
  property: string,
  direction: TransformationType,
  groups: Groups,
): Exposure {
  const { _exposeMetadatas: exposes, _excludeMetadatas: excludes } = transformerStorage();
  const applies = (entry?: { options?: Directed }): boolean =>
    entry !== undefined && appliesTo(entry.options, direction);
  const declarers = declarersOf(dtoClass, property);
  const exposals = declarers.map((each) => exposes.get(each)?.get(property));
  const exposed = exposals.findLast(applies)?.options;
  const excludedBy = declarers.find((each) => applies(excludes.get(each)?.get(property)));

  const strategies = classesOf(dtoClass).map((each) =>
    [excludes, exposes].map((table) => table.get(each)?.get(undefined)),
  );
  const [excludesAll] = strategies.findLast(([exclude, expose]) => applies(exclude) !== applies(expose)) ?? [];
  const isLetThrough = exposed ? isInGroups(exposed.groups, groups) : !applies(excludesAll);
  return {
    isIncluded: !excludedBy && isLetThrough,
    exposed,
    excludedBy,
    isHiddenOtherWay:
      strategies.some(([exclude]) => exclude && !applies(exclude)) ||
      exposals.some((entry) => entry?.options.groups?.length && !applies(entry)),
  };
}

export function appliesTo({ toClassOnly, toPlainOnly }: Directed = {}, direction: TransformationType): boolean {
  if (Boolean(toClassOnly) === Boolean(toPlainOnly)) return true;
  return Boolean(toClassOnly) === (direction === PLAIN_TO_CLASS);
}

function classesOf(type: AbstractClass): AbstractClass[] {
  return lineage(type).flatMap((each) => {
    const derivation = derivationOf(each);
    return derivation ? [...classesOf(derivation.source), each] : [each];
  });
}

/** The field's `@Transform`s for input, of any group, in the order of running. */
export function inputTransformsOf(dtoClass: AbstractClass, property: string): TransformMetadata[] {
  return transformerStorage().findTransformMetadatas(dtoClass, property, PLAIN_TO_CLASS);
}

/** The class that wrote the field's `@Type`. A derived DTO has only a copy, with the same options. */
export function classWithTypeHint(dtoClass: AbstractClass, property: string): AbstractClass | undefined {
  const storage = transformerStorage();
  const hint = storage.findTypeMetadata(dtoClass, property);
  const wrote = (each: AbstractClass): boolean =>
    storage._typeMetadatas.get(each)?.get(property)?.options === hint?.options;
  return hint && declarersOf(dtoClass, property).find(wrote);
}

/** The field's `@Type`, unless a subclass has since declared the field as another class. */
export function typeHintOf(dtoClass: AbstractClass, property: string): TypeMetadata | undefined {
  const hint = transformerStorage().findTypeMetadata(dtoClass, property);
  const declared = declaredType(dtoClass, property);
  if (!hint || ERASED_TYPES.includes(declared) || hint.reflectedType === declared) return hint;
  return (classWithTypeHint(dtoClass, property) ?? dtoClass) === dtoClass ? hint : undefined;
}
