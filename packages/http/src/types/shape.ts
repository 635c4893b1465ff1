import type * as kinds from './structure';

/** A type whose parts are linked directly. Shapes may form a cycle, and a named type is one object in an app. */
export type Shape = (
  | { [Kind in kinds.Keyword]: { readonly kind: Kind } }[kinds.Keyword]
  | kinds.LiteralType
  | kinds.TemplateType
  | kinds.ListType<Shape>
  | kinds.MapType<Shape>
  | kinds.TupleType<Shape>
  | kinds.ObjectType<Shape>
  | kinds.UnionType<Shape>
  | kinds.ToJsonType<Shape>
  | kinds.EventsType<Shape>
  | kinds.ReplyType
  | kinds.UnsupportedType
) & {
  readonly name?: string;
  readonly description?: string;
};

export type ShapeOf<Kind extends Shape['kind']> = Shape & { readonly kind: Kind };

export type FieldShape = kinds.Field<Shape>;

/** The members of a union, with those of the unions in it. Any other shape is its own only member. */
export function membersOf(shape: Shape): readonly Shape[] {
  return shape.kind === 'union' ? [...new Set(shape.members.flatMap(membersOf))] : [shape];
}

/** The type without `null` and `undefined`, and with a class's own fields in place of its `toJSON`. */
export function withoutNull(shape: Shape): Shape {
  const members = membersOf(shape).filter(({ kind }) => kind !== 'null' && kind !== 'undefined');
  if (members.length !== 1) return { kind: 'union', members };
  const [only] = members as [Shape];
  return only.kind === 'toJson' && only.own ? only.own : only;
}

/** The types directly inside one that is no object. */
export function partsOf(shape: Shape): readonly Shape[] {
  switch (shape.kind) {
    case 'list':
    case 'set':
      return [shape.element];
    case 'map':
      return [shape.key, shape.element];
    case 'tuple':
      return [...shape.elements, ...(shape.rest ? [shape.rest] : []), ...(shape.tail ?? [])];
    case 'union':
      return shape.members;
    case 'toJson':
      return shape.own ? [shape.own] : [];
    default:
      return [];
  }
}
