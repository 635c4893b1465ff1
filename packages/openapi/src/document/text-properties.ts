import { membersOf, type ShapePlan, type ValuePlan } from '@tramline/http';
import { resolved } from '../schema/components';
import { anyOf, distinct, type JsonSchema, type Property } from '../schema/json-schema';
import type { SchemaWriter } from '../schema/schema-writer';
import { withoutNull } from '../schema/shape-parts';

/** The members of an object that is sent as text, where there is no null. Undefined if they are not known. */
export function textProperties(value: ValuePlan, schemas: SchemaWriter): Property[] | undefined {
  if (value.kind === 'dto') return schemas.fields(value.dto, true);
  if (value.kind === 'shape') return shapeProperties(value, schemas);
  const { properties, required = [] } = resolved(schemas.of(value));
  return (
    properties &&
    Object.entries(properties).map(([name, schema]) => ({ name, schema, required: required.includes(name) }))
  );
}

/** What the members of an object may be that `textProperties` does not list. Undefined if it has no others. */
export function otherProperties(value: ValuePlan, schemas: SchemaWriter): JsonSchema | undefined {
  if (value.kind !== 'shape') return undefined;
  const elements = membersOf(value.shape).flatMap((member) => (member.kind === 'object' && member.indexes) || []);
  return elements.length > 0 ? anyOf(elements.map(({ element }) => schemas.shapes(value).of(element))) : undefined;
}

/** Parameters cannot depend on each other. So of a union's fields, one is required only if every member requires it. */
function shapeProperties(plan: ShapePlan, schemas: SchemaWriter): Property[] | undefined {
  const members = membersOf(withoutNull(plan.shape)).map((each) => (each.kind === 'toJson' && each.own) || each);
  if (!members.every((member) => member.kind === 'object')) return undefined;
  const lists = members.map((member) => {
    const dto = plan.dtos.get(member);
    return dto ? schemas.fields(dto, true) : schemas.shapes(plan).properties(member, true);
  });
  return distinct(lists.flat().map(({ name }) => name)).map((name) => {
    const versions = lists.flat().filter((property) => property.name === name);
    const required = versions.length === lists.length && versions.every((version) => version.required);
    return { name, required, schema: anyOf(versions.map(({ schema }) => schema)) };
  });
}
