import type { FieldPlan, RulePlan } from '@tramline/http';
import type { Direction, JsonSchema } from './json-schema';
import { isCertain } from './rule-verdict';
import { TEXT_RULES } from './text-rules';

/** `given` is the decorator's arguments, and `base` the schema so far. */
type Translation = (given: readonly unknown[], base: JsonSchema, direction: Direction) => JsonSchema | undefined;

const isScalar = (value: unknown): boolean => ['string', 'number', 'boolean'].includes(typeof value);
const scalars = (values: unknown): unknown[] => (Array.isArray(values) ? values.filter(isScalar) : []);
const isOpen = ({ type, $ref, oneOf, anyOf }: JsonSchema): boolean => !(type ?? $ref ?? oneOf ?? anyOf);
const isNumeric = ({ type }: JsonSchema): boolean => type === 'number' || type === 'integer';
const noneOf = (values: unknown): JsonSchema | undefined =>
  scalars(values).length > 0 ? { not: { enum: scalars(values) } } : undefined;
/** The plan already uses a field's first list of allowed values as its type. This handles any further list. */
const someOf = (values: unknown, base: JsonSchema): JsonSchema | undefined => {
  if (!Array.isArray(values) || !values.every((value) => value === null || isScalar(value))) return undefined;
  const left = base.enum?.filter((value) => values.includes(value)) ?? scalars(values);
  return left.length > 0 && base.format !== 'date-time' ? { enum: left } : undefined;
};
const within =
  (bound: number): Translation =>
  (_, base) =>
    isNumeric(base) ? { minimum: -bound, maximum: bound } : undefined;

/** By class-validator's name for the rule. */
const TRANSLATIONS: Readonly<Record<string, Translation>> = {
  isDefined: (_, base, direction) => (direction === 'input' && isOpen(base) ? { not: { type: 'null' } } : undefined),
  isNotEmpty: (_, base, direction) => {
    if (base.type === 'string') return { minLength: 1 };
    return direction === 'input' && isOpen(base) ? { not: { enum: ['', null] } } : undefined;
  },
  isIn: ([values], base) => someOf(values, base),
  equals: (values, base) => someOf(values, base),
  isNotIn: ([values]) => noneOf(values),
  notEquals: (values) => noneOf(values),
  isObject: (_, base) => (isOpen(base) ? { type: 'object', additionalProperties: true } : undefined),
  // An instance passes with fields that are undefined, and is then sent as {}.
  isNotEmptyObject: (_, base, direction) =>
    direction === 'input' || isOpen(base) ? { type: 'object', minProperties: 1 } : undefined,

  isInt: () => ({ type: 'integer' }),
  min: ([minimum]) => ({ minimum }),
  max: ([maximum]) => ({ maximum }),
  isPositive: () => ({ exclusiveMinimum: 0 }),
  isNegative: () => ({ exclusiveMaximum: 0 }),
  // The rule drops the divisor's fraction.
  isDivisibleBy: ([divisor]) => ({ type: 'integer', multipleOf: Math.abs(Math.trunc(Number(divisor))) || undefined }),
  isLatitude: within(90),
  isLongitude: within(180),

  arrayNotEmpty: () => ({ minItems: 1 }),
  arrayMinSize: ([minItems]) => ({ minItems }),
  arrayMaxSize: ([maxItems]) => ({ maxItems }),
  // The rule compares by identity, so two objects or dates differ even if their JSON is the same.
  arrayUnique: (_, { items = {} }, direction) => {
    const isByValue = ['string', 'number', 'integer', 'boolean'].includes(String(items.type));
    return direction === 'input' || (isByValue && items.format !== 'date-time') ? { uniqueItems: true } : undefined;
  },
};

/** The schema with what JSON Schema can say of a field's rules. Under `@ValidateIf` only the type is sure. */
export function withRules(schema: JsonSchema, { rules, conditions }: FieldPlan, direction: Direction): JsonSchema {
  if (conditions.length > 0) return schema;
  const slot = ['items', 'additionalProperties'].find((keyword) => typeof schema[keyword] === 'object');
  if (!slot) return constrained(schema, rules, direction);
  const ofElements = rules.filter(({ each }) => each);
  const ofWhole = rules.filter(({ each }) => !each);
  const element = constrained(schema[slot] as JsonSchema, ofElements, direction);
  return constrained({ ...schema, [slot]: element }, ofWhole, direction);
}

function constrained(schema: JsonSchema, rules: readonly RulePlan[], direction: Direction): JsonSchema {
  const result = { ...schema };
  for (const rule of rules.filter(isCertain)) {
    const keywords = keywordsOf(rule, result, direction) ?? {};
    for (const [keyword, value] of Object.entries(keywords)) tighten(result, keyword, value);
  }
  return result;
}

function keywordsOf(rule: RulePlan, base: JsonSchema, direction: Direction): JsonSchema | undefined {
  const textRule = TEXT_RULES[rule.name];
  if (!textRule) return TRANSLATIONS[rule.name]?.(rule.constraints, base, direction);
  // A rule for text may be put on a number or a list. That type is more useful, so it is kept.
  return base.type === 'string' || isOpen(base) ? { type: 'string', ...textRule(rule, direction) } : undefined;
}

/** Two rules may set one keyword, and both hold. */
function tighten(schema: JsonSchema, keyword: string, value: unknown): void {
  if (value === undefined || value === null || (typeof value === 'number' && !Number.isFinite(value))) return;
  const earlier = schema[keyword];
  if (earlier === undefined || earlier === value || ['type', 'enum'].includes(keyword)) schema[keyword] = value;
  else if (keyword.startsWith('min')) schema[keyword] = Math.max(Number(earlier), Number(value));
  else if (keyword.startsWith('max')) schema[keyword] = Math.min(Number(earlier), Number(value));
  else schema.allOf = [...(schema.allOf ?? []), { [keyword]: value }];
}
