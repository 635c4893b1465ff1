import type { TextParameterPlan } from '@tramline/http';
import { anyOf, distinct, type JsonSchema, type Property } from '../schema/json-schema';
import type { SchemaWriter } from '../schema/schema-writer';
import { parametersOf, type Candidate, type Endpoint } from './endpoints';
import { inText, nestingOf } from './text-encoding';
import { otherProperties, textProperties } from './text-properties';

interface Parameter extends Property {
  readonly in: TextParameterPlan['source'];
  /** Stands for all the values of a query whose names are not known. */
  readonly isOpen?: boolean;
  /** For a part of the path: whether the route leaves other values to other routes. */
  readonly isConstrained?: boolean;
}

/** OpenAPI describes these headers in other ways, and tells tools to ignore them as parameters. */
const RESERVED_HEADERS = ['accept', 'authorization', 'content-type'];
const DIGITS_ONLY = /^(?:\\d|\[\d-\d\]|[\d^$+*?{},|():])+$/;
const WILDCARD_NOTE = 'The rest of the path. Its slashes must not be escaped.';

/** The Parameter Objects of an operation. Among several routes, one is required only if all of them require it. */
export function parameterObjects({ candidates, names }: Endpoint, schemas: SchemaWriter): object[] {
  const lists = candidates.map((candidate) => parametersAt(candidate, names, schemas));
  return [...new Set(lists.flatMap((list) => [...list.keys()]))].map((key) => {
    const versions = lists.flatMap((list) => list.get(key) ?? []);
    const required = versions.length === lists.length && versions.every((version) => version.required);
    return parameterObject({ ...versions[0]!, required, schema: sharedSchema(versions) });
  });
}

/** A request may reach any route whose constraint it meets. So a route that takes any text does not widen a type. */
function sharedSchema(versions: readonly Parameter[]): JsonSchema {
  const isTyped = versions.some(({ schema, isConstrained }) => !isConstrained && !isAnyText(schema));
  return anyOf(versions.map(({ schema }) => schema).filter((schema) => !isTyped || !isAnyText(schema)));
}

/** What fits each of the types that one route reads a value as. */
function allOf(schemas: readonly JsonSchema[]): JsonSchema {
  const typed = distinct(schemas.filter((schema) => !isAnyText(schema)));
  if (typed.length === 0) return schemas[0] ?? { type: 'string' };
  // Text can be both a string and a number, which no JSON value is. The other type is then the narrower one.
  const main = typed.find(({ type }) => type === 'integer') ?? typed.find(({ type }) => type !== 'string') ?? typed[0]!;
  const others = typed.filter((schema) => schema !== main && schema.type === main.type);
  return others.length > 0 ? { ...main, allOf: [...(main.allOf ?? []), ...others] } : main;
}

function isAnyText({ type, description: _, ...keywords }: JsonSchema): boolean {
  return type === 'string' && Object.values(keywords).every((value) => value === undefined);
}

/** One route's parameters, each once however many arguments read it. */
function parametersAt(
  { plan, slots }: Candidate,
  names: readonly string[],
  schemas: SchemaWriter,
): Map<string, Parameter> {
  const declared = parametersOf(plan).flatMap((parameter) =>
    'value' in parameter && parameter.source !== 'body' ? expanded(parameter, schemas) : [],
  );
  for (const { parameter: name, value } of plan.resolvers) {
    if (value) declared.push({ in: 'path', name, required: true, schema: asText(schemas.of(value)) });
  }
  const inPath = slots.map(({ name, pattern, isConstrained, isWildcard }, index): Parameter => {
    const own = allOf(declared.filter((each) => each.in === 'path' && each.name === name).map(({ schema }) => schema));
    const schema = { ...(isWildcard && { description: WILDCARD_NOTE }), ...withPattern(own, pattern) };
    return { in: 'path', name: names[index]!, required: true, isConstrained, schema };
  });

  const parameters = new Map<string, Parameter>();
  for (const parameter of [...inPath, ...declared.filter((each) => each.in !== 'path')]) {
    const name = parameter.in === 'header' ? parameter.name.toLowerCase() : parameter.name;
    if (parameter.in === 'header' && RESERVED_HEADERS.includes(name)) continue;
    const key = `${parameter.in} ${name}`;
    const earlier = parameters.get(key);
    const required = parameter.required || earlier?.required === true;
    parameters.set(
      key,
      earlier ? { ...earlier, required, schema: allOf([earlier.schema, parameter.schema]) } : parameter,
    );
  }
  return parameters;
}

function expanded(parameter: TextParameterPlan, schemas: SchemaWriter): Parameter[] {
  const { source, name, value, shape, required, description } = parameter;
  if (name !== undefined) {
    const schema = { ...asText(schemas.of(value, shape)), ...(description !== undefined && { description }) };
    return [{ in: source, name, required, schema }];
  }
  const properties = textProperties(value, schemas);
  const named = (properties ?? []).map((property) => ({ ...property, in: source, schema: asText(property.schema) }));
  const additionalProperties = properties ? otherProperties(value, schemas) : true;
  if (source !== 'query' || !additionalProperties) return named;
  const schema = { type: 'object', additionalProperties };
  return [...named, { in: source, name: 'query', required: false, schema, isOpen: true }];
}

/** Whatever a pipe makes of it, a value of no known type is sent as text. */
function asText(schema: JsonSchema): JsonSchema {
  const isTyped = ['type', '$ref', 'enum', 'const', 'anyOf', 'oneOf', 'allOf'].some((keyword) => schema[keyword]);
  return isTyped ? schema : { ...schema, type: 'string' };
}

function withPattern(schema: JsonSchema, pattern: string | undefined): JsonSchema {
  if (pattern === undefined) return schema;
  // A validator does not try a pattern on a number.
  if ((schema.type === 'integer' || schema.type === 'number') && DIGITS_ONLY.test(pattern)) {
    return { ...schema, type: 'integer', minimum: Math.max(Number(schema.minimum ?? 0), 0), pattern };
  }
  return schema.pattern ? { ...schema, allOf: [...(schema.allOf ?? []), { pattern }] } : { ...schema, pattern };
}

function parameterObject(parameter: Parameter): object {
  const { name, in: place, required, isOpen } = parameter;
  const { description, deprecated, ...schema } = inText(parameter);
  const style = place === 'query' && !isOpen ? nestingOf(schema) : undefined;
  // The server splits neither a part of the path nor a cookie.
  const size = schema.type === 'array' && (place === 'path' || place === 'cookie') ? { maxItems: 1 } : undefined;
  return { name, in: place, description, deprecated, required, ...style, schema: { ...schema, ...size } };
}
