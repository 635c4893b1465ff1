import { Expose, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';

type Rule = (options: v.ValidationOptions) => PropertyDecorator;
type Kind = 'string' | 'number' | 'boolean' | 'date';
export type DtoClass = new () => Record<string, unknown>;

export interface FieldSpec {
  property: string;
  name: string;
  item: Kind | DtoSpec;
  isList: boolean;
  isOptional: boolean;
  isConditional: boolean;
  hasCustomRule: boolean;
  /** From `@ArrayMaxSize`. */
  maxSize: number;
}

export interface DtoSpec {
  type: DtoClass;
  fields: FieldSpec[];
}

/** Repeatable choices. */
export class Dice {
  constructor(private state: number) {}

  below(limit: number): number {
    this.state = (this.state * 48271) % 0x7fffffff;
    return this.state % limit;
  }

  oneIn(odds: number): boolean {
    return this.below(odds) === 0;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)]!;
  }

  some<Item>(least: number, most: number, make: () => Item): Item[] {
    return Array.from({ length: least + this.below(most - least + 1) }, make);
  }
}

@v.ValidatorConstraint({ name: 'shortWhenWritten', async: true })
class ShortWhenWritten {
  validate = async (value: unknown, { constraints }: v.ValidationArguments) => String(value).length < constraints[0];
  defaultMessage = () => '$property of $target is $constraint1 or longer';
}

const CUSTOM_RULES: Rule[] = [
  (o) => v.Validate(ShortWhenWritten, [6], o),
  (o) => v.ValidateBy({ name: 'truthy', validator: { validate: Boolean, defaultMessage: () => 'falsy' } }, o),
];

const AT_MOST_TWO: Rule = (o) => v.ArrayMaxSize(2, o);

// prettier-ignore
const RULES: Record<Kind | 'any' | 'list', Rule[]> = {
  any: [v.IsDefined, v.IsNotEmpty, v.Allow, (o) => v.NotEquals(0, o), (o) => v.IsNotIn(['abc', 7], o)],
  string: [
    v.IsString, v.IsAscii, v.IsLowercase, v.IsUppercase, v.IsJSON, v.IsHexColor, v.IsMongoId, v.IsSemVer, v.IsPort,
    (o) => v.Length(3, 5, o), (o) => v.Length(1, undefined, o), (o) => v.MinLength(2, o), (o) => v.MaxLength(3, o),
    (o) => v.IsEmail(undefined, o), (o) => v.IsEmail({ require_tld: false }, o), (o) => v.IsUUID('all', o),
    (o) => v.IsUrl(undefined, o), (o) => v.IsIP(4, o), (o) => v.IsAlpha(undefined, o), (o) => v.IsISO8601({}, o),
    (o) => v.Matches(/^[a-z]+$/, o), (o) => v.Matches(/b/, o), (o) => v.Contains('a', o), (o) => v.IsByteLength(1, 4, o),
    (o) => v.IsIn(['abc', 'a'], o), (o) => v.IsEnum({ A: 'a', B: 'ABC' }, o), (o) => v.IsNumberString({}, o),
  ],
  number: [
    v.IsInt, v.IsPositive, v.IsNegative, (o) => v.IsNumber({}, o), (o) => v.IsNumber({ maxDecimalPlaces: 1 }, o),
    (o) => v.Min(1, o), (o) => v.Max(7, o), (o) => v.IsDivisibleBy(2, o), (o) => v.IsIn([1, 2], o),
    (o) => v.IsEnum({ 0: 'A', 1: 'B', A: 0, B: 1 }, o),
  ],
  boolean: [v.IsBoolean, (o) => v.Equals(true, o)],
  date: [v.IsDate, (o) => v.MinDate(new Date('2020-01-01'), o), (o) => v.MaxDate(new Date('2030-01-01'), o)],
  list: [v.IsArray, v.ArrayNotEmpty, (o) => v.ArrayMinSize(2, o), AT_MOST_TWO, (o) => v.ArrayUnique(o)],
};

// prettier-ignore
const VALUES: Record<Kind, unknown[]> = {
  string: [
    '', 'a', 'abc', 'ABC', ' ab ', 'abcdef', '😀😀', '😀😀😀', 'a\uFE0Fb', '80', '1.2.3', '#fff', '{}', '10.0.0.1', '2024-01-02',
    'a@b.co', 'a@b', 'a..b@c.de', 'https://example.com', '507f1f77bcf86cd799439011', '3f2b8c1e-9d4a-4e6b-8a7c-1b2d3e4f5a6b',
  ],
  number: [0, 1, 2, 7, 8, -1, 1.5, 2.25, 1e21],
  boolean: [true, false],
  date: ['2019-12-31', '2024-02-29T10:00:00Z', '2031-01-01T00:00:00.500+02:00'],
};
const STRAYS = [null, 5, 'abc', true, {}, [], [[]], { $ne: null }];
const DECLARED = { string: String, number: Number, boolean: Boolean, date: Date };
const MESSAGES = [
  '$property of $target: $value, $constraint1',
  ({ property }: v.ValidationArguments) => `${property}!`,
];

export function generateDto(dice: Dice, depth = 0): DtoSpec {
  const parent = depth < 2 && dice.oneIn(4) ? generateDto(dice, depth + 1) : undefined;
  const initial: Record<string, unknown> = {};
  class Generated extends (parent?.type ?? (class {} as DtoClass)) {
    constructor() {
      super();
      for (const key in initial) this[key] = initial[key];
    }
  }
  const fields = [...(parent?.fields ?? [])];
  const spec = { type: Generated, fields };
  dice.some(1, 3, () => fields.push(generateField(dice, spec, initial, depth)));
  return spec;
}

function generateField(dice: Dice, owner: DtoSpec, initial: Record<string, unknown>, depth: number): FieldSpec {
  const property = `f${owner.fields.length}`;
  const isRecursive = dice.oneIn(20);
  const kind = dice.pick(['string', 'string', 'string', 'number', 'number', 'boolean', 'date'] as const);
  const item = isRecursive ? owner : depth < 2 && dice.oneIn(4) ? generateDto(dice, depth + 1) : kind;
  const field = {
    property,
    name: dice.oneIn(6) ? `${property}_wire` : property,
    item,
    isList: dice.oneIn(4),
    isOptional: isRecursive || dice.oneIn(3),
    isConditional: dice.oneIn(8),
    hasCustomRule: typeof item === 'string' && dice.oneIn(6),
    maxSize: Infinity,
  };
  const apply = (rule: Rule, each: boolean): PropertyDecorator =>
    rule({
      each,
      ...(dice.oneIn(6) && { message: dice.pick(MESSAGES) }),
      ...(dice.oneIn(12) && { validateIf: (_: object, value: unknown) => value !== 'a' && value !== 2 }),
      ...(dice.oneIn(12) && { groups: ['create'] }),
    });

  const decorators: PropertyDecorator[] = [];
  if (typeof item === 'string') {
    decorators.push(...dice.some(1, 2, () => apply(dice.pick(dice.oneIn(5) ? RULES.any : RULES[item]), field.isList)));
    if (item === 'date') decorators.push(Type(() => Date));
    // A list's element type is erased, and a rule is the way to name it that converts nothing.
    else if (field.isList)
      decorators.push({ string: v.IsString, number: v.IsInt, boolean: v.IsBoolean }[item]({ each: true }));
    if (item === 'string' && dice.oneIn(5)) decorators.push(Transform(({ value }) => value?.trim?.() ?? value));
  } else {
    decorators.push(
      apply(v.ValidateNested, field.isList),
      Type(() => item.type),
    );
  }
  const listRule = (): PropertyDecorator => {
    const rule = dice.pick(RULES.list);
    if (rule === AT_MOST_TWO) field.maxSize = 2;
    return apply(rule, false);
  };
  if (field.isList) decorators.push(...dice.some(0, 2, listRule));
  if (field.hasCustomRule) decorators.push(apply(dice.pick(CUSTOM_RULES), field.isList));
  if (field.isOptional) decorators.push(v.IsOptional());
  if (field.isConditional) decorators.push(v.ValidateIf((object) => object.f0 !== undefined && object.f0 !== 'abc'));
  if (field.name !== property) decorators.push(Expose({ name: field.name }));

  const hasDefault = typeof item === 'string' && item !== 'date' && !field.isList && dice.oneIn(6);
  initial[property] = hasDefault ? dice.pick(VALUES[item]) : undefined;
  const declared = field.isList ? Array : typeof item === 'string' ? DECLARED[item] : item.type;
  Reflect.decorate([...decorators, Reflect.metadata('design:type', declared)], owner.type.prototype, property);
  return field;
}

export function generateValue(dice: Dice, { fields }: DtoSpec, depth = 0): Record<string, unknown> {
  const value: Record<string, unknown> = dice.oneIn(6) ? { extra: 1 } : {};
  for (const { name, item, isList, isOptional } of fields) {
    if (dice.oneIn(isOptional ? 3 : 12) || depth > 3) continue;
    const one = (): unknown => {
      // `new Date(5)` is a conversion that the library makes and we do not, so a date is only ever ISO text or null.
      if (dice.oneIn(15)) return item === 'date' ? null : dice.pick(STRAYS);
      return typeof item === 'string' ? dice.pick(VALUES[item]) : generateValue(dice, item, depth + 1);
    };
    value[name] = isList && !dice.oneIn(15) ? dice.some(0, 3, one) : one();
  }
  return value;
}
