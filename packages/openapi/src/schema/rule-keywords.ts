import type { RulePlan } from '@tramline/http';
import type { JsonSchema } from './json-schema';

/** `given` is the decorator's arguments, and `base` the schema so far. */
type Translation = (given: readonly unknown[], base: JsonSchema) => JsonSchema | undefined;

const text = (keywords: JsonSchema): Translation => {
  // A rule about spelling may stand on a number or a date, whose own type says more.
  return (_, { type = 'string' }) => (type === 'string' ? { type, ...keywords } : undefined);
};
const format = (name: string): Translation => text({ format: name });
const pattern = (source: string): Translation => text({ pattern: source });
const quoted = (seed: unknown): string => String(seed).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
const inEnglish = (source: string): Translation => {
  return (given, base) => ((given[0] ?? 'en-US') === 'en-US' ? pattern(source)(given, base) : undefined);
};
const isScalar = (value: unknown): boolean => ['string', 'number', 'boolean'].includes(typeof value);
const scalars = (values: unknown): unknown[] => (Array.isArray(values) ? values.filter(isScalar) : []);
const noneOf = (values: unknown): JsonSchema | undefined =>
  scalars(values).length > 0 ? { not: { enum: scalars(values) } } : undefined;

/** By class-validator's name for the rule. Choices of values are missing, since the plan makes them the field's type. */
const TRANSLATIONS: Readonly<Record<string, Translation>> = {
  isNotEmpty: (_, { type }) => (type === 'string' ? { minLength: 1 } : undefined),
  isNotIn: ([values]) => noneOf(values),
  notEquals: (values) => noneOf(values),
  isObject: (_, { $ref, oneOf }) => ($ref || oneOf ? undefined : { type: 'object', additionalProperties: true }),
  isNotEmptyObject: () => ({ minProperties: 1 }),

  isInt: () => ({ type: 'integer' }),
  min: ([minimum]) => ({ minimum }),
  max: ([maximum]) => ({ maximum }),
  isPositive: () => ({ exclusiveMinimum: 0 }),
  isNegative: () => ({ exclusiveMaximum: 0 }),
  isDivisibleBy: ([divisor]) => (divisor ? { multipleOf: Math.abs(Number(divisor)) } : undefined),
  isLatitude: (_, { type }) => (type === 'number' ? { minimum: -90, maximum: 90 } : undefined),
  isLongitude: (_, { type }) => (type === 'number' ? { minimum: -180, maximum: 180 } : undefined),

  isLength: ([minLength, maxLength]) => ({ minLength, maxLength }),
  minLength: ([minLength]) => ({ minLength }),
  maxLength: ([maxLength]) => ({ maxLength }),
  matches: ([expression, flags]) => matching(expression as RegExp | string, flags),
  contains: ([seed]) => ({ pattern: quoted(seed) }),
  notContains: ([seed]) => ({ not: { type: 'string', pattern: quoted(seed) } }),
  isAlpha: inEnglish('^[A-Za-z]+$'),
  isAlphanumeric: inEnglish('^[0-9A-Za-z]+$'),
  isNumberString: pattern('^[+-]?([0-9]*[.,])?[0-9]+$'),
  isMongoId: pattern('^[0-9A-Fa-f]{24}$'),
  isHexColor: pattern('^#?([0-9A-Fa-f]{3,4}|[0-9A-Fa-f]{6}|[0-9A-Fa-f]{8})$'),
  isEmail: format('email'),
  isUrl: format('uri'),
  isUuid: format('uuid'),
  isFqdn: format('hostname'),
  isDateString: format('date-time'),
  isIso8601: format('date-time'),
  isRFC3339: format('date-time'),
  isIp: (given, base) => (given[0] ? format(`ipv${given[0]}`)(given, base) : text({})(given, base)),
  isBase64: text({ contentEncoding: 'base64' }),
  isJson: text({ contentMediaType: 'application/json' }),

  arrayNotEmpty: () => ({ minItems: 1 }),
  arrayMinSize: ([minItems]) => ({ minItems }),
  arrayMaxSize: ([maxItems]) => ({ maxItems }),
  arrayUnique: () => ({ uniqueItems: true }),
};

/** The schema with what JSON Schema can say of the rules. The user's own rules, and conditional ones, add nothing. */
export function constrained(schema: JsonSchema, rules: readonly RulePlan[]): JsonSchema {
  const result = { ...schema };
  for (const { name, constraints, origin, validateIf } of rules) {
    if (origin !== 'library' || validateIf) continue;
    const keywords = TRANSLATIONS[name]?.(constraints, result) ?? {};
    for (const [keyword, value] of Object.entries(keywords)) tighten(result, keyword, value);
  }
  return result;
}

/** Two rules may set one keyword, and both hold. */
function tighten(schema: JsonSchema, keyword: string, value: unknown): void {
  if (value === undefined || (typeof value === 'number' && !Number.isFinite(value))) return;
  const earlier = schema[keyword];
  if (earlier === undefined || earlier === value || ['type', 'additionalProperties'].includes(keyword)) {
    schema[keyword] = value;
  } else if (keyword.startsWith('min')) schema[keyword] = Math.max(Number(earlier), Number(value));
  else if (keyword.startsWith('max')) schema[keyword] = Math.min(Number(earlier), Number(value));
  else schema.allOf = [...(schema.allOf ?? []), { [keyword]: value }];
}

/** A pattern has no flags, and without these it would refuse what the server takes. */
function matching(expression: RegExp | string, modifiers: unknown): JsonSchema | undefined {
  const { source, flags } = typeof expression === 'string' ? { source: expression, flags: modifiers } : expression;
  return typeof flags === 'string' && /[imsv]/.test(flags) ? undefined : { pattern: source };
}
