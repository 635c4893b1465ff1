import type { AbstractClass } from '@tramline/core';
import type { TransformMetadata } from 'class-transformer';
import { CLASS_TO_PLAIN, transformerStorage } from '../../libraries/library-internals';
import type { FieldShape, Shape, ShapeOf } from '../../types/shape';
import type { TypeTable } from '../../types/type-table';
import { exposureOf } from '../input/exposure';
import { isInGroups, type Groups } from '../input/groups';
import { exposedMembersOf } from './class-fields';
import { ClassShapes } from './class-shapes';
import { inferField } from './infer-field';
import type { ResultGroups } from './result-plan';
import { withHints } from './type-hints';

/** A field of a declared result that reaches the client. */
export interface SentField {
  /** As it was declared. Its name is the property that is read. */
  readonly field: FieldShape;
  /** The class whose decorators cover it. */
  readonly owner: AbstractClass | undefined;
  /** The key that the client sees. */
  readonly name: string;
  /** What the property holds, with `@Type` applied. */
  readonly type: Shape;
  /** Whether a `@Transform` decides what is sent, so that `type` does not describe it. */
  readonly isTransformed: boolean;
  /** Whether it may be missing, by its type or because the groups differ between requests. */
  readonly isOptional: boolean;
  /** The groups that its decorators name, selected or not. */
  readonly groups: readonly string[];
}

/**
 * The fields of an object that are sent, in their order. The serialiser and the OpenAPI document both ask this, so they
 * cannot disagree. If `groups` is a function, the list has each field that some request may get.
 */
export function sentFields(shape: ShapeOf<'object'>, groups: ResultGroups, types: TypeTable | undefined): SentField[] {
  const classes = ClassShapes.of(types);
  const byName = new Map<string, SentField>();
  for (const field of [...shape.fields, ...undeclaredMembersOf(shape, classes)]) {
    if (field.type.kind === 'never' || field.type.kind === 'undefined') continue;
    const owner = field.from ?? shape.class;
    const sent = owner ? underRules(field, owner, groups, classes) : withoutRules(field);
    // Of two fields under one name, the one that was renamed to it is meant.
    if (sent && !(byName.has(sent.name) && sent.name === field.name)) byName.set(sent.name, sent);
  }
  return [...byName.values()];
}

/** The transforms of a field on its way out, in the order of running. */
export function outputTransformsOf(owner: AbstractClass, property: string, groups: Groups): TransformMetadata[] {
  return allTransformsOf(owner, property).filter(({ options }) => isInGroups(options?.groups, groups));
}

function allTransformsOf(owner: AbstractClass, property: string): TransformMetadata[] {
  return transformerStorage().findTransformMetadatas(owner, property, CLASS_TO_PLAIN);
}

/** `@Expose` also sends a method's result and a private field, which are no part of the type. */
function undeclaredMembersOf({ class: type, fields }: ShapeOf<'object'>, classes: ClassShapes): FieldShape[] {
  if (!type) return [];
  return [...new Set(exposedMembersOf(type))]
    .filter((name) => !fields.some((field) => field.name === name))
    .map((name) => inferField(type, name, undefined, classes));
}

function withoutRules(field: FieldShape): SentField {
  const { name, type, optional = false } = field;
  return { field, owner: undefined, name, type, isTransformed: false, isOptional: optional, groups: [] };
}

function underRules(
  field: FieldShape,
  owner: AbstractClass,
  groups: ResultGroups,
  classes: ClassShapes,
): SentField | undefined {
  const { exposed } = exposureOf(owner, field.name, CLASS_TO_PLAIN, undefined);
  const named = [exposed, ...allTransformsOf(owner, field.name).map(({ options }) => options)].flatMap(
    (options) => options?.groups ?? [],
  );
  const selected = typeof groups === 'function' ? named : groups;
  if (!exposureOf(owner, field.name, CLASS_TO_PLAIN, selected).isIncluded) return undefined;
  if (field.accessor && !exposed) return undefined;
  const isUncertain = typeof groups === 'function' && Boolean(exposed?.groups?.length);
  return {
    field,
    owner,
    name: exposed?.name || field.name,
    type: withHints(field.type, owner, field.name, classes),
    isTransformed: outputTransformsOf(owner, field.name, selected).length > 0,
    isOptional: isUncertain || (field.optional === true && !field.hasDefault),
    groups: named,
  };
}
