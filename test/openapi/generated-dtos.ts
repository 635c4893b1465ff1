import { Expose, Type } from 'class-transformer';
import * as rule from 'class-validator';
import fc from 'fast-check';

type Dto = new () => object;

/** Each kind of single value: its declared type and its rules. */
const SCALARS = {
  string: [String, rule.IsString],
  length: [String, (each) => rule.Length(2, 5, each)],
  minLength: [String, (each) => rule.MinLength(3, each)],
  maxLength: [String, (each) => rule.MaxLength(3, each)],
  notEmpty: [String, rule.IsString, rule.IsNotEmpty],
  matches: [String, (each) => rule.Matches(new RegExp('^[a-c\\_]+\\-\\d{2}$'), each)],
  matchesText: [String, (each) => rule.Matches('^x\\:[\\w-.]*$', '', each)],
  contains: [String, (each) => rule.Contains('a.', each), (each) => rule.NotContains('b', each)],
  alpha: [String, (each) => rule.IsAlpha(undefined, each)],
  alphanumeric: [String, (each) => rule.IsAlphanumeric(undefined, each)],
  numberString: [String, (each) => rule.IsNumberString({}, each)],
  digits: [String, (each) => rule.IsNumberString({ no_symbols: true }, each)],
  mongoId: [String, rule.IsMongoId],
  colour: [String, rule.IsHexColor],
  email: [String, (each) => rule.IsEmail({}, each)],
  url: [String, (each) => rule.IsUrl({}, each)],
  localUrl: [String, (each) => rule.IsUrl({ require_tld: false, protocols: ['http'] }, each)],
  domain: [String, (each) => rule.IsFQDN({}, each)],
  uuid: [String, (each) => rule.IsUUID(undefined, each)],
  uuid4: [String, (each) => rule.IsUUID('4', each)],
  dateString: [String, (each) => rule.IsDateString({}, each)],
  strictDate: [String, (each) => rule.IsISO8601({ strict: true }, each)],
  rfc3339: [String, rule.IsRFC3339],
  ip: [String, (each) => rule.IsIP(undefined, each)],
  base64: [String, (each) => rule.IsBase64({}, each)],
  choice: [String, (each) => rule.IsIn(['a', 'b c', '1'], each), (each) => rule.NotEquals('a', each)],
  level: [Number, (each) => rule.IsEnum({ Low: 0, High: 1 }, each)],
  number: [Number, (each) => rule.IsNumber({}, each)],
  integer: [Number, rule.IsInt],
  range: [Number, (each) => rule.Min(-1.5, each), (each) => rule.Max(10, each)],
  positive: [Number, rule.IsPositive, (each) => rule.IsDivisibleBy(3, each)],
  negative: [Number, rule.IsInt, rule.IsNegative, (each) => rule.IsNotIn([-1], each)],
  latitude: [Number, rule.IsInt, rule.IsLatitude],
  boolean: [Boolean, rule.IsBoolean],
  accepted: [Boolean, (each) => rule.Equals(true, each)],
  date: [Date, rule.IsDate],
} satisfies Record<string, [unknown, ...((each: rule.ValidationOptions) => PropertyDecorator)[]]>;

const SHAPES = {
  one: () => [],
  list: () => [rule.IsArray()],
  boundedList: () => [rule.ArrayMinSize(1), rule.ArrayMaxSize(2), rule.ArrayUnique()],
  map: () => [],
} satisfies Record<string, () => PropertyDecorator[]>;

/** A field as plain data, which fast-check can shrink and print. */
export interface Field {
  /** A scalar, the fields of a nested class, or those of two variants. */
  of: keyof typeof SCALARS | Field[] | { left: Field[]; right: Field[] };
  shape: keyof typeof SHAPES;
  isOptional: boolean;
  isRenamed: boolean;
}

const scalar = fc.constantFrom(...(Object.keys(SCALARS) as (keyof typeof SCALARS)[]));

export function fields(
  depth: number,
  shapes: Field['shape'][] = ['one', 'one', 'list', 'boundedList', 'map'],
): fc.Arbitrary<Field[]> {
  const inner = depth > 0 && fields(depth - 1);
  const of = inner ? fc.oneof(scalar, scalar, scalar, inner, fc.record({ left: inner, right: inner })) : scalar;
  const field = fc.record({ of, shape: fc.constantFrom(...shapes), isOptional: fc.boolean(), isRenamed: fc.boolean() });
  return fc.array(field, { minLength: 1, maxLength: 3 });
}

/** The class that TypeScript would make of these fields. `prefix` keeps the names of several classes apart. */
export function dtoOf(described: readonly Field[], prefix = 'f'): Dto {
  class Generated {}
  described.forEach(({ of, shape, isOptional, isRenamed }, index) => {
    const each = { each: shape !== 'one' };
    const [type, typing] = typed(of, each);
    const declared = shape === 'one' ? type : shape === 'map' ? Map : Array;
    const decorators = [
      Reflect.metadata('design:type', declared),
      ...typing,
      ...SHAPES[shape](),
      ...(isOptional ? [rule.IsOptional()] : []),
      ...(isRenamed ? [Expose({ name: `${prefix}_${index}` })] : []),
    ];
    for (const decorate of decorators) decorate(Generated.prototype, `${prefix}${index}`);
  });
  return Generated;
}

function typed(of: Field['of'], each: rule.ValidationOptions): [unknown, PropertyDecorator[]] {
  if (typeof of === 'string') {
    const [type, ...rules] = SCALARS[of];
    return [type, [...rules.map((make) => make(each)), ...(each.each ? [Type(() => type)] : [])]];
  }
  if (Array.isArray(of)) {
    const Nested = dtoOf(of);
    return [Nested, [rule.ValidateNested(each), Type(() => Nested)]];
  }
  const subTypes = Object.entries(of).map(([name, variant]) => ({ name, value: dtoOf(variant) }));
  return [Object, [rule.ValidateNested(each), Type(() => Object, { discriminator: { property: 'kind', subTypes } })]];
}
