import type { TextParameterPlan } from '@tramline/http';
import { resolved } from '../schema/components';
import { anyOf, type JsonSchema, type Property } from '../schema/json-schema';
import type { SchemaWriter } from '../schema/schema-writer';
import { parametersOf, type Candidate, type Endpoint } from './endpoints';

interface Parameter extends Property {
  readonly in: TextParameterPlan['source'];
  /** Stands for all the values of a query whose names are not known. */
  readonly isOpen?: boolean;
}

/** OpenAPI describes these by other means, and has tools ignore them as parameters. */
const RESERVED_HEADERS = ['accept', 'authorization', 'content-type'];
const WILDCARD_NOTE = 'The rest of the path. Its slashes must not be escaped.';

/** The Parameter Objects of an operation. Among several routes, one is required only if all of them require it. */
export function parameterObjects({ candidates, names }: Endpoint, schemas: SchemaWriter): object[] {
  const lists = candidates.map((candidate) => parametersAt(candidate, names, schemas));
  return [...new Set(lists.flatMap((list) => [...list.keys()]))].map((key) => {
    const versions = lists.flatMap((list) => list.get(key) ?? []);
    const required = versions.length === lists.length && versions.every((version) => version.required);
    return parameterObject({ ...versions[0]!, required, schema: anyOf(versions.map(({ schema }) => schema)) });
  });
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
  const inPath = slots.map(({ name, pattern, isWildcard }, index): Parameter => {
    const own = declared.find((each) => each.in === 'path' && each.name === name)?.schema ?? { type: 'string' };
    const schema = { ...(isWildcard && { description: WILDCARD_NOTE }), ...withPattern(own, pattern) };
    return { in: 'path', name: names[index]!, required: true, schema };
  });

  const parameters = new Map<string, Parameter>();
  for (const parameter of [...inPath, ...declared.filter((each) => each.in !== 'path')]) {
    const name = parameter.in === 'header' ? parameter.name.toLowerCase() : parameter.name;
    if (parameter.in === 'header' && RESERVED_HEADERS.includes(name)) continue;
    const key = `${parameter.in} ${name}`;
    const earlier = parameters.get(key);
    parameters.set(key, earlier ? { ...earlier, required: earlier.required || parameter.required } : parameter);
  }
  return parameters;
}

function expanded({ source, name, value, required }: TextParameterPlan, schemas: SchemaWriter): Parameter[] {
  if (name !== undefined) return [{ in: source, name, required, schema: asText(schemas.of(value)) }];
  const properties = schemas.textProperties(value);
  if (properties) return properties.map((property) => ({ ...property, in: source, schema: asText(property.schema) }));
  const schema = { type: 'object', additionalProperties: true };
  return source === 'query' ? [{ in: source, name: 'query', required: false, schema, isOpen: true }] : [];
}

/** Whatever a pipe makes of it, a value of no known type is sent as text. */
function asText(schema: JsonSchema): JsonSchema {
  const isTyped = ['type', '$ref', 'enum', 'const', 'anyOf', 'oneOf', 'allOf'].some((keyword) => schema[keyword]);
  return isTyped ? schema : { ...schema, type: 'string' };
}

function withPattern(schema: JsonSchema, pattern: string | undefined): JsonSchema {
  if (pattern === undefined) return schema;
  return schema.pattern ? { ...schema, allOf: [...(schema.allOf ?? []), { pattern }] } : { ...schema, pattern };
}

function parameterObject({ name, in: place, required, isOpen, schema: annotated }: Parameter): object {
  const { description, deprecated, ...schema } = annotated;
  const style = place === 'query' && !isOpen ? nestingOf(schema) : undefined;
  return { name, in: place, description, deprecated, required, ...style, schema };
}

/** How an object travels in a query or a form: as `a[b]=1`. Undefined for any other value. */
export function nestingOf(schema: JsonSchema): object | undefined {
  return resolved(schema).type === 'object' ? { style: 'deepObject', explode: true } : undefined;
}
