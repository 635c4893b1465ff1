import type { Shape, ShapeOf } from '../../types/shape';

const OPEN_KINDS: ReadonlySet<Shape['kind']> = new Set(['any', 'nonPrimitive', 'nonNull', 'next']);

/** Whether the type says nothing of a value's fields, so that only the output rules apply. */
export function isOpen(shape: Shape): boolean {
  if (shape.kind !== 'object') return OPEN_KINDS.has(shape.kind);
  const { fields, indexes = [], class: type } = shape;
  return (
    !type && fields.length === 0 && indexes.some(({ key, element }) => key.kind === 'string' && element.kind === 'any')
  );
}

/** Whether it is sent as a JSON array. */
export function isListed(shape: Shape): shape is ShapeOf<'list' | 'set' | 'tuple'> {
  return shape.kind === 'list' || shape.kind === 'set' || shape.kind === 'tuple';
}

/** The types that a collection holds. */
export function elementsOf(shape: Shape): readonly Shape[] {
  if (shape.kind === 'tuple') return [...shape.elements, ...(shape.rest ? [shape.rest] : []), ...(shape.tail ?? [])];
  return 'element' in shape ? [shape.element] : [];
}

/** The type at one position of a list that has `length` elements. Undefined past the end of a tuple. */
export function elementAt(shape: ShapeOf<'list' | 'set' | 'tuple'>, index: number, length: number): Shape | undefined {
  if (shape.kind !== 'tuple') return shape.element;
  const { elements, rest, tail = [] } = shape;
  return elements[index] ?? tail[index - (length - tail.length)] ?? rest;
}

/** The class of a type's instances, also if it has `toJSON`. */
export function classOfShape(shape: Shape): ShapeOf<'object'>['class'] {
  const own = shape.kind === 'toJson' ? shape.own : shape;
  return own?.kind === 'object' ? own.class : undefined;
}

/** The type of the values of a Map, or of an object that has only an index signature. */
export function recordElementOf(shape: Shape): Shape | undefined {
  if (shape.kind === 'map') return shape.element;
  return shape.kind === 'object' && shape.fields.length === 0 ? shape.indexes?.[0]?.element : undefined;
}

export function isInstance(value: object, shape: Shape): boolean {
  const type = classOfShape(shape);
  return type !== undefined && value instanceof type;
}
