import { membersOf, type Shape } from '@tramline/http';

/** A union with only the members that pass. A named union that loses none keeps its name. Undefined if none is left. */
export function filtered(shape: Shape, keeps: (member: Shape) => boolean): Shape | undefined {
  if (membersOf(shape).every(keeps)) return shape;
  const members = shape.kind === 'union' ? shape.members.flatMap((each) => filtered(each, keeps) ?? []) : [];
  return members.length > 1 ? { kind: 'union', members } : members[0];
}

export function withoutNull(shape: Shape): Shape {
  return filtered(shape, ({ kind }) => kind !== 'null' && kind !== 'undefined') ?? shape;
}

export function mayBe(shape: Shape, ...kinds: Shape['kind'][]): boolean {
  return membersOf(shape).some(({ kind }) => kinds.includes(kind));
}

/** Whether it is a union of every JSON value, as Prisma's `JsonValue` is. */
export function isAnyJson(shape: Shape): boolean {
  const members = membersOf(shape);
  const list = members.find((each) => each.kind === 'list');
  const record = members.find((each) => each.kind === 'object');
  const index = record?.fields.length === 0 ? record.indexes?.find(({ key }) => key.kind === 'string') : undefined;
  if (list?.kind !== 'list' || !index) return false;
  const holdsAll = (part: Shape): boolean =>
    (['string', 'number', 'boolean', 'null'] as const).every((kind) => mayBe(part, kind)) &&
    [list, record!].every((each) => membersOf(part).includes(each));
  return [shape, list.element, index.element].every(holdsAll);
}

/** Whether an interceptor's result has what `next()` gave somewhere in it. */
export function holdsNext(shape: Shape): boolean {
  return reachedFrom(shape).some(({ kind }) => kind === 'next');
}

/** The shape and all that is inside it, each once. `fieldsOf` chooses the fields of an object that are followed. */
export function reachedFrom(
  root: Shape,
  fieldsOf: (shape: Shape & { kind: 'object' }) => readonly { readonly type: Shape }[] = ({ fields }) => fields,
): Shape[] {
  // Iterating over a Set reaches what is added on the way.
  const reached = new Set([root]);
  for (const shape of reached) {
    const fields = shape.kind === 'object' ? fieldsOf(shape).map(({ type }) => type) : [];
    for (const part of [...fields, ...partsOf(shape)]) reached.add(part);
  }
  return [...reached];
}

/** What a shape is made of, apart from an object's fields. A type with `toJSON` is made of what that returns. */
export function partsOf(shape: Shape): readonly Shape[] {
  switch (shape.kind) {
    case 'list':
    case 'set':
    case 'map':
      return [shape.element];
    case 'tuple':
      return [...shape.elements, ...(shape.rest ? [shape.rest] : []), ...(shape.tail ?? [])];
    case 'object':
      return (shape.indexes ?? []).map(({ element }) => element);
    case 'union':
      return shape.members;
    case 'toJson':
      return [shape.json];
    case 'events':
      return [shape.data];
    default:
      return [];
  }
}
