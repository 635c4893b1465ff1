import * as v from 'class-validator';
import fc from 'fast-check';
import { describeDto } from '../../compile/input';
import { linearUniqueness, shortcutFor } from './shortcuts';

const text = (units: string[], maxLength: number) => fc.string({ unit: fc.constantFrom(...units), maxLength });
const emailPart = text([...'abZ09', ...'abZ09._-+', 'xn--', 'é', 'K', '\n', 'a'.repeat(30)], 4);
const email = fc
  .tuple(emailPart, emailPart, text([...'abZ1-'], 3))
  .map(([user, host, top]) => `${user}@${host}.${top}`);
const anything = fc.oneof(
  text([...'abc', '\ud83d', '\ude00', '\uFE0F', '\uFE0E'], 6),
  fc.constantFrom(null, undefined, true, NaN, Infinity, -0, 0, 1, 1.5, 'a', {}),
  fc.double(),
  fc.array(fc.constantFrom(1, 'a'), { maxLength: 3 }),
);

const RULES: Record<string, PropertyDecorator> = {
  isDefined: v.IsDefined(),
  isNotEmpty: v.IsNotEmpty(),
  isString: v.IsString(),
  'each isString': v.IsString({ each: true }),
  isBoolean: v.IsBoolean(),
  isInt: v.IsInt(),
  isArray: v.IsArray(),
  isNumber: v.IsNumber(),
  min: v.Min(1),
  max: v.Max(1),
  isPositive: v.IsPositive(),
  isLength: v.Length(2, 4),
  'open isLength': v.Length(2),
  minLength: v.MinLength(3),
  maxLength: v.MaxLength(2),
  isEmail: v.IsEmail(),
  isIn: v.IsIn(['a', NaN]),
  isEnum: v.IsEnum({ A: 'a' }),
  arrayNotEmpty: v.ArrayNotEmpty(),
  arrayMinSize: v.ArrayMinSize(2),
  arrayMaxSize: v.ArrayMaxSize(2),
};

test.each(Object.entries(RULES))('the shortcut for %s accepts only what the library accepts', (name, decorate) => {
  class Dto {}
  decorate(Dto.prototype, 'value');
  const shortcut = shortcutFor(describeDto(Dto).fields[0]!.rules[0]!)!;
  const values = fc.sample<unknown>(name === 'isEmail' ? email : anything, {
    seed: 3,
    numRuns: name === 'isEmail' ? 5000 : 600,
  });
  const accepted = values.filter((value) => shortcut(value));
  expect(accepted.length).toBeGreaterThan(0);
  expect(accepted.filter((value) => v.validateSync(Object.assign(new Dto(), { value })).length > 0)).toEqual([]);
});

test("finding the shortcuts leaves no class in the library's storage", () => {
  class Dto {
    @v.ArrayUnique() value?: unknown;
  }
  const classes: Map<object, unknown> = Reflect.get(v.getMetadataStorage(), 'validationMetadatas');
  const { size } = classes;
  expect(linearUniqueness(describeDto(Dto).fields[0]!.rules[0]!)?.([1, 1])).toBe(false);
  expect(classes.size).toBe(size);
});
