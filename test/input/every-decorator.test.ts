import { Expose, Transform } from 'class-transformer';
import * as v from 'class-validator';
import { Body, Controller, Post, ValidationError, type Context } from 'tramline';
import { serve } from '../support/serve';
import { echo } from './echo';
import { warningsIn } from './warnings';

/** The arguments that come before the options, where the rule needs any. */
// prettier-ignore
const ARGUMENTS: Record<string, unknown[]> = {
  Equals: ['a'], NotEquals: ['a'], IsIn: [['a']], IsNotIn: [['a']], IsEnum: [{ A: 'a' }], IsInstance: [Date],
  IsDivisibleBy: [2], Min: [3], Max: [3], MinDate: [new Date(0)], MaxDate: [new Date(0)], Contains: ['a'],
  NotContains: ['a'], IsByteLength: [1, 2], Length: [1, 2], MinLength: [2], MaxLength: [2], Matches: [/a/, ''],
  IsHash: ['md5'], IsPassportNumber: ['US'], IsPostalCode: ['US'], ArrayContains: [['a']], ArrayNotContains: [['a']],
  ArrayMinSize: [2], ArrayMaxSize: [1], ArrayUnique: [String],
};
/** These are not constraints of the library's own. Other files in this folder test them. */
const STRUCTURAL = ['Allow', 'IsOptional', 'ValidateIf', 'ValidateNested', 'ValidatePromise', 'Validate', 'ValidateBy'];
const NOT_DECORATORS = /^(MetadataStorage|Validat(or|ion))|^[A-Z\d_]+$/;
const VALUES = ['a', 'A b!', '', 'a@b.co', '12', 2, 7, -1.5, true, ['a'], ['a', 'a'], [], {}, { a: 1 }];

const library = v as unknown as Record<string, (...args: unknown[]) => PropertyDecorator>;
const names = Object.keys(v).filter((name) => /^[A-Z]/.test(name) && !NOT_DECORATORS.test(name));

function dtoWith(name: string, options: v.ValidationOptions) {
  const given = ARGUMENTS[name] ?? [];
  // Each decorator takes its options last, after any of its own that may be left out.
  for (let length = given.length; length < 4; length++) {
    class Dto {}
    library[name]!(...Array.from({ length }, (_, index) => given[index]), options)(Dto.prototype, 'field');
    const [rule] = v.getMetadataStorage().getTargetValidationMetadatas(Dto, '', false, false);
    if (rule!.message === options.message) return Dto;
  }
  throw new Error(`${name} takes no options.`);
}

test('the walk covers the library', () => {
  expect(names.length).toBeGreaterThan(100);
  expect(names).toEqual(expect.arrayContaining(STRUCTURAL));
});

test.each(names.filter((name) => !STRUCTURAL.includes(name)))('@%s and its options take effect', async (name) => {
  const common = { message: 'refused', context: { name } };
  const cases = [
    { options: {}, applies: true },
    { options: { each: true }, applies: true },
    { options: { groups: ['on'] }, applies: true },
    { options: { groups: ['off'], always: true }, applies: true },
    { options: { groups: ['off'] }, applies: false },
    { options: { validateIf: () => false }, applies: false },
  ];
  const values = [...VALUES, null];
  const types = cases.map(({ options }) => dtoWith(name, { ...common, ...options }));
  const controllers = types.map((type, index) => {
    @Controller(`/${index}`)
    class Takes {
      @Post() take(@Body(type, { groups: ['on'] }) _body: unknown) {}
    }
    return Takes;
  });
  /** Binds each value of a batch, and answers whether the rule refused it. */
  const eachValue = async (ctx: Context, next: () => Promise<unknown>) => {
    const isByRule = ({ errors }: ValidationError) =>
      errors.some(({ message, context }) => message === 'refused' && context === common.context);
    const refusals: boolean[] = [];
    for (ctx.req.body of ctx.body as object[]) refusals.push(await next().then(() => false, isByRule));
    return refusals;
  };
  const { http } = await serve({ controllers, interceptors: [eachValue] });

  for (const [index, { options, applies }] of cases.entries()) {
    const bodies = values.map((value) => ({ field: 'each' in options ? [value] : value }));
    const expected = bodies.map((body) => applies && isRefusedByLibrary(types[index]!, body));
    expect({ options, refused: (await http.post(`/${index}`).send(bodies)).body }).toEqual({
      options,
      refused: expected,
    });
    if (applies) expect(expected).toContain(true);
  }
});

function isRefusedByLibrary(type: new () => object, body: object): boolean {
  try {
    return v.validateSync(Object.assign(new type(), body)).length > 0;
  } catch {
    return true;
  }
}

test('what neither library acts on is told of', async () => {
  class Inner {
    @v.IsString() name!: string;
  }
  class Idle {
    @v.IsString() static shared = 'a';
    @v.IsOptional({ each: true }) @v.IsString({ each: true }) each!: string[];
    @v.ValidateNested({ validateIf: () => false }) validateIf!: Inner;
    @v.IsNumber({ message: 'no' } as never) misplaced!: number;
    @v.IsOptional() @v.IsDefined() overruled?: string;
    @v.ValidateNested() primitive!: string;
    @Expose({ since: 2 }) @v.IsString() since!: string;
    @Transform(({ value }) => value, { until: 2 }) @v.IsString() until!: string;
    @v.IsString() method() {}
    @v.IsString() get fine() {
      return 'a';
    }
  }
  const ignored = ['each', 'validateIf', 'misplaced', 'overruled', 'primitive', 'since', 'until', 'method'];
  expect([...new Set(warningsIn((await echo(Idle)).logs))]).toEqual([
    'STATIC_RULE Idle.shared',
    ...ignored.map((field) => `IGNORED_DECLARATION Idle.${field}`),
  ]);
});

test('a rule on a getter sees what it gives', async () => {
  class Range {
    @v.IsInt() from!: number;
    @v.IsInt() to!: number;
    @v.Min(0) get width() {
      return this.to - this.from;
    }
  }
  expect((await (await echo(Range)).json({ from: 2, to: 1, width: 5 })).issues).toEqual([
    'width: width must not be less than 0',
  ]);
});

test('an async transform that rejects is a 400, and ends no process', async () => {
  class Late {
    @Transform(() => Promise.reject(new Error('No.'))) @v.IsString() name!: string;
  }
  expect((await (await echo(Late)).json({ name: 'a' })).status).toBe(400);
});
