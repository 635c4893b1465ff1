/** JSON Schema 2020-12, with the keywords that are read here spelled out. */
export interface JsonSchema {
  [keyword: string]: unknown;
  type?: string | string[];
  enum?: readonly unknown[];
  items?: JsonSchema;
  properties?: Record<string, JsonSchema>;
  required?: readonly string[];
  allOf?: readonly JsonSchema[];
  anyOf?: readonly JsonSchema[];
  oneOf?: readonly JsonSchema[];
  description?: string;
}

/** Which way a value travels. One class may look different in each. */
export type Direction = 'input' | 'output';

/** The items without duplicates, compared by content. */
export function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

/** What fits any of the schemas. */
export function anyOf(schemas: readonly JsonSchema[]): JsonSchema {
  const choices = distinct(schemas);
  return choices.length === 1 ? choices[0]! : { anyOf: choices };
}

/** What fits the schema, or is null. */
export function orNull(schema: JsonSchema): JsonSchema {
  const { type, enum: values, not } = schema;
  if (Object.keys(schema).length === 0) return schema;
  if (type === undefined || not || schema.anyOf || schema.allOf?.some((each) => each.not ?? each.anyOf))
    return { anyOf: [schema, { type: 'null' }] };
  return { ...schema, type: distinct([type, 'null'].flat()), enum: values && distinct([...values, null]) };
}

/** An object with these properties. */
export function objectOf(properties: readonly Property[]): JsonSchema {
  const required = properties.filter((each) => each.required).map(({ name }) => name);
  return {
    type: 'object',
    properties: Object.fromEntries(properties.map(({ name, schema }) => [name, schema])),
    required: required.length > 0 ? required : undefined,
  };
}

/** One member of an object, which may also become a parameter or a part of a form. */
export interface Property {
  readonly name: string;
  readonly schema: JsonSchema;
  readonly required: boolean;
}
