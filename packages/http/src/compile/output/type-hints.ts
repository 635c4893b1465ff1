// What `@Type` and `@ApiProperty` say of a field's type. They win over tramline.gen.ts.
import type { AbstractClass } from '@tramline/core';
import { membersOf, type FieldShape, type Shape, type ShapeOf } from '../../types/shape';
import { typeHintOf } from '../input/exposure';
import type { ClassShapes } from './class-shapes';
import { FIELD_TYPE, fieldMetadata } from './noted-fields';
import { isDataClass, unionOf, unwrap } from './written-types';

/** The discriminator of `@Type`, which an instance is sent with even if it does not hold it. */
export interface TagField extends FieldShape {
  readonly tag?: unknown;
}

const tagged = new WeakMap<Shape, Map<string, Shape>>();

export function notedShapeOf(owner: AbstractClass, name: string, classes: ClassShapes): Shape | undefined {
  return classes.shapeOfWritten(fieldMetadata(FIELD_TYPE, owner, name));
}

/** The class that `@Type` names for the field or its elements, or the classes of its discriminator. */
export function hintedShapeOf(owner: AbstractClass, name: string, classes: ClassShapes): Shape | undefined {
  const base = hintedClassOf(owner, name);
  const discriminator = typeHintOf(owner, name)?.options?.discriminator;
  if (!discriminator) return base && classes.shapeOf(base);
  const variants = discriminator.subTypes.map((each) =>
    withTag(classes.shapeOf(each.value), discriminator.property, each.name),
  );
  const fallback = base && classes.shapeOf(base);
  const hasFallback = fallback?.kind === 'object' && !discriminator.subTypes.some(({ value }) => value === base);
  return unionOf(hasFallback ? [...variants, fallback] : variants);
}

/** Puts the class that a decorator names in the place of each object in a field's type that is not of that class. */
export function withHints(type: Shape, owner: AbstractClass, name: string, classes: ClassShapes): Shape {
  const hint = typeHintOf(owner, name);
  if (hint?.options?.discriminator) return replaceObjects(type, hintedShapeOf(owner, name, classes)!, () => false);
  const noted = unwrap(fieldMetadata(FIELD_TYPE, owner, name)).type;
  const named = hintedClassOf(owner, name) ?? (isDataClass(noted) ? noted : undefined);
  if (!named) return type;
  if (type.kind === 'any') return notedShapeOf(owner, name, classes) ?? replaceAny(classes.shapeOf(named));
  const isKin = (each: AbstractClass | undefined): boolean => each === named || each?.prototype instanceof named;
  const isOfClass = (object: Shape): boolean =>
    object.kind === 'object' && (isKin(object.class) || object.fields.some(({ from }) => isKin(from)));
  return replaceObjects(type, classes.shapeOf(named), isOfClass);
}

/** Asks a `@Type` function that chooses the class for each parent. Undefined for any other field. */
export function computedTypeOf(owner: AbstractClass, property: string): ((parent: object) => unknown) | undefined {
  const hint = typeHintOf(owner, property);
  if (!hint?.typeFunction?.length || hint.options?.discriminator) return undefined;
  return (object) => hint.typeFunction({ newObject: {}, object, property });
}

/** A function that takes an argument chooses the class for each value, and so says nothing in advance. */
function hintedClassOf(owner: AbstractClass, name: string): AbstractClass | undefined {
  const typeFunction = typeHintOf(owner, name)?.typeFunction;
  const type: unknown = typeFunction?.length === 0 ? typeFunction() : undefined;
  return isDataClass(type) ? type : undefined;
}

function replaceAny(element: Shape): Shape {
  return unionOf([element, { kind: 'list', element }]);
}

function replaceObjects(root: Shape, replacement: Shape, keeps: (object: Shape) => boolean): Shape {
  const open = new Set<Shape>();
  const replace = (shape: Shape): Shape => {
    if (open.has(shape)) return shape;
    open.add(shape);
    const replaced = replaceIn(shape);
    open.delete(shape);
    return replaced;
  };
  const replaceIn = (shape: Shape): Shape => {
    if (shape.kind === 'union') {
      const members = membersOf(shape);
      const replaced = members.map(replace);
      return replaced.every((each, index) => each === members[index]) ? shape : unionOf(replaced);
    }
    if ('element' in shape) {
      const element = replace(shape.element);
      return element === shape.element ? shape : { ...shape, element, name: undefined };
    }
    // A record, with @Type for its values, is left to its own type.
    if (shape.kind === 'object') return keeps(shape) || shape.indexes?.length ? shape : replacement;
    return ['any', 'nonPrimitive', 'nonNull', 'unsupported'].includes(shape.kind) ? replacement : shape;
  };
  return replace(root);
}

/** It gives the same shape each time, or a walk through a class that contains itself would never end. */
function withTag(shape: Shape, property: string, tag: string): Shape {
  if (shape.kind !== 'object') return shape;
  let variants = tagged.get(shape);
  if (!variants) tagged.set(shape, (variants = new Map()));
  const key = JSON.stringify([property, tag]);
  if (!variants.has(key)) variants.set(key, addTag(shape, property, tag));
  return variants.get(key)!;
}

function addTag(shape: ShapeOf<'object'>, property: string, tag: string): Shape {
  const field: TagField = { name: property, type: { kind: 'literal', value: tag }, tag };
  let fields: readonly FieldShape[] | undefined;
  return {
    kind: 'object',
    class: shape.class,
    indexes: shape.indexes,
    // A class that contains itself has no fields yet.
    get fields() {
      return (fields ??= shape.fields.some(({ name }) => name === property)
        ? shape.fields.map((each) => (each.name === property ? field : each))
        : [...shape.fields, field]);
    },
  };
}
