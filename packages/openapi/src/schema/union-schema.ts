import { membersOf, type Shape, type ShapeOf } from '@tramline/http';
import { anyOf, distinct, orNull, type JsonSchema } from './json-schema';
import { capitalized } from './names';
import { choiceSchema, NOTHING, SCALARS } from './simple-schemas';

/** A field that an object always has, under the name that the client sees. */
export interface RequiredField {
  readonly name: string;
  readonly type: Shape;
}

/** What a union needs of the writer of its members. */
export interface MemberWriter {
  /** With `name`, a member that has none of its own becomes a component too. */
  of(member: Shape, name?: string): JsonSchema;
  requiredFieldsOf(member: ShapeOf<'object'>): readonly RequiredField[];
}

type Literal = ShapeOf<'literal'>['value'];

/** Literals become one `enum`, and objects that a field tells apart become a `oneOf`. */
export function unionSchema(union: ShapeOf<'union'>, writer: MemberWriter): JsonSchema {
  const members = ownMembersOf(union).filter(({ kind }) => kind !== 'undefined' && kind !== 'never');
  const objects = members.filter((member): member is ShapeOf<'object'> => member.kind === 'object');
  const others = members.filter(({ kind }) => !['literal', 'null', 'object'].includes(kind));
  const choices = [
    ...literalSchemas(members.flatMap((member) => (member.kind === 'literal' ? [member.value] : []))),
    ...(taggedSchema(objects, union.name, writer) ?? objects.map((member) => writer.of(member))),
    ...others.map((member) => writer.of(member)),
  ];
  if (!members.some(({ kind }) => kind === 'null')) return choices.length > 0 ? anyOf(choices) : NOTHING;
  return choices.length === 1 ? orNull(choices[0]!) : anyOf([...choices, { type: 'null' }]);
}

/** Unlike `membersOf`, this keeps a union that has a name in one piece. */
function ownMembersOf({ members }: ShapeOf<'union'>): Shape[] {
  return members.flatMap((member) => (member.kind === 'union' && !member.name ? ownMembersOf(member) : [member]));
}

function literalSchemas(values: readonly Literal[]): JsonSchema[] {
  if (!values.includes(true) || !values.includes(false)) return values.length > 0 ? [choiceSchema(values)] : [];
  return [...literalSchemas(values.filter((value) => typeof value !== 'boolean')), SCALARS.boolean];
}

function taggedSchema(
  objects: readonly ShapeOf<'object'>[],
  unionName: string | undefined,
  writer: MemberWriter,
): [JsonSchema] | undefined {
  const tag = objects.length > 1 ? tagOf(objects.map((member) => writer.requiredFieldsOf(member))) : undefined;
  if (!tag) return undefined;
  // OpenAPI's discriminator takes only strings, and leads only to components.
  const isText = tag.values.flat().every((value) => typeof value === 'string');
  const oneOf = objects.map((member, index) =>
    writer.of(member, isText && unionName ? unionName + capitalized(String(tag.values[index]![0])) : undefined),
  );
  if (!isText || !oneOf.every(({ $ref }) => $ref)) return [{ oneOf }];
  const mapping = tag.values.flatMap((values, index) => values.map((value) => [value, oneOf[index]!.$ref]));
  return [{ oneOf, discriminator: { propertyName: tag.name, mapping: Object.fromEntries(mapping) } }];
}

/** A field whose values are literals, none of which two objects share. `values` has those of each object. */
function tagOf(objects: readonly (readonly RequiredField[])[]): { name: string; values: Literal[][] } | undefined {
  return objects[0]!
    .map(({ name }) => ({
      name,
      values: objects.map((fields) => literalsOf(fields.find((each) => each.name === name))),
    }))
    .find(
      ({ values }) =>
        values.every(({ length }) => length > 0) && distinct(values.flat()).length === values.flat().length,
    );
}

function literalsOf(field: RequiredField | undefined): Literal[] {
  const members = field ? membersOf(field.type) : [];
  const values = members.flatMap((member) => (member.kind === 'literal' ? [member.value] : []));
  return values.length === members.length ? values : [];
}
