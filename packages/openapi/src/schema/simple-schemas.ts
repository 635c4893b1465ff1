// The schemas of types that need no component and no direction.
import { membersOf, type ScalarPlan, type Shape, type ShapeOf } from '@tramline/http';
import { anyOf, distinct, type JsonSchema } from './json-schema';
import { isPattern, patternOf, quoted } from './pattern';

type Write = (part: Shape) => JsonSchema;

export const SCALARS: Readonly<Record<Exclude<ScalarPlan['kind'], 'one-of'>, JsonSchema>> = {
  string: { type: 'string' },
  number: { type: 'number' },
  int: { type: 'integer' },
  boolean: { type: 'boolean' },
  date: { type: 'string', format: 'date-time' },
  bigint: { type: 'string', pattern: '^-?[0-9]+$' },
  uuid: { type: 'string', format: 'uuid' },
};

export const NOTHING: JsonSchema = { not: {} };

/** The kinds that are left out may be any value. */
export const KEYWORDS: Partial<Record<Shape['kind'], JsonSchema>> = {
  ...SCALARS,
  null: { type: 'null' },
  undefined: NOTHING,
  never: NOTHING,
  nonNull: { not: { type: 'null' } },
  nonPrimitive: {
    anyOf: [
      { type: 'object', additionalProperties: true },
      { type: 'array', items: {} },
    ],
  },
  // Inside JSON, a Buffer and a typed array are each an object of their own form.
  bytes: { type: 'object', additionalProperties: true },
};

/** A number as JavaScript writes it, short of an exponent. */
const NUMBER_KEY = '^(?!-0$)-?(?:0|[1-9][0-9]*)(?:\\.[0-9]*[1-9])?$';

export function choiceSchema(values: readonly (string | number | boolean)[]): JsonSchema {
  const types = distinct(values.map((each) => typeof each));
  return { type: types.length === 1 ? types[0] : types, enum: distinct(values) };
}

export function templateSchema(shape: ShapeOf<'template'>): JsonSchema {
  return { type: 'string', pattern: keyPattern(shape) };
}

/** JSON Schema cannot say what comes last, so an element after the fixed ones may be the rest or any of the tail. */
export function tupleSchema({ elements, required, rest, tail = [] }: ShapeOf<'tuple'>, write: Write): JsonSchema {
  return {
    type: 'array',
    prefixItems: elements.length > 0 ? elements.map(write) : undefined,
    items: rest && anyOf([rest, ...tail].map(write)),
    minItems: required + tail.length || undefined,
    maxItems: rest ? undefined : elements.length,
  };
}

/** A Map travels as an object. */
export function mapSchema({ key, element }: ShapeOf<'map'>, write: Write): JsonSchema {
  const pattern = keyPattern(key);
  return {
    type: 'object',
    propertyNames: pattern && { type: 'string', pattern },
    additionalProperties: write(element),
  };
}

/** The keywords for an object's index signatures. */
export function indexKeywords({ indexes = [] }: ShapeOf<'object'>, write: Write): JsonSchema {
  const patterns = indexes.map(({ key, element }) => [keyPattern(key), write(element)] as const);
  const patterned = patterns.filter(([pattern]) => pattern !== undefined);
  const [, others] = patterns.find(([pattern]) => pattern === undefined) ?? [];
  return {
    ...(patterned.length > 0 && { patternProperties: Object.fromEntries(patterned) }),
    ...(others && { additionalProperties: others }),
  };
}

/** The pattern of a type's values as text. Undefined if they may be any text. */
function keyPattern(key: Shape): string | undefined {
  const patterns = membersOf(key).map((member) => {
    if (member.kind === 'literal') return `^${quoted(member.value)}$`;
    if (member.kind !== 'template') return member.kind === 'number' ? NUMBER_KEY : undefined;
    const source = member.pattern;
    return isPattern(source) ? source : patternOf({ source, flags: '' });
  });
  return patterns.includes(undefined) ? undefined : patterns.join('|');
}
