// The compiled serialiser against JSON.stringify of what a plain reference implementation keeps.
import { Exclude } from 'class-transformer';
import fc from 'fast-check';
import { Controller, Get, route, type AppTypes } from 'tramline';
import { serve } from '../support/serve';
import { list, literal, object, passing, record, union, type TypeNode } from './declaring';

class Secretive {
  @Exclude() declare hidden: unknown;
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !(value instanceof Date);
const mapValues = (value: object, map: (each: unknown) => unknown) =>
  Object.fromEntries(Object.entries(value).map(([key, each]) => [key, map(each)]));
const visible = (value: object) =>
  Object.fromEntries(Object.entries(value).filter(([key]) => !(value instanceof Secretive && key === 'hidden')));

/** The reference. A union is a type or null, or two objects that `tag` tells apart. */
function cut(value: unknown, type: any): unknown {
  if (!isObject(value)) return value;
  if (type.kind === 'union' && type.members[1] === 'null') return cut(value, type.members[0]);
  const indexed = type.indexes?.[0].element;
  if (Array.isArray(value)) return value.map((each) => cut(each, type.element ?? indexed ?? type));
  if (type.kind === 'list') return cut(value, type.element);
  if (type === 'any' || indexed) return mapValues(visible(value), (each) => cut(each, indexed ?? type));
  if (type.kind === 'union') {
    const member = type.members.find(({ fields }: any) => fields[0].type.value === value.tag);
    return cut(value, member ?? object({ tag: 'string' }));
  }
  const own = visible(value);
  const fields = (type.fields ?? []).filter(
    ({ name }: any) => Object.hasOwn(own, name) && !(type.class && name === 'hidden'),
  );
  return Object.fromEntries(fields.map(({ name, type }: any) => [name, cut(own[name], type)]));
}

const codeUnits = fc.array(fc.nat(0xffff), { maxLength: 6 }).map((codes) => String.fromCharCode(...codes));
const strings = fc.oneof(
  fc.string(),
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom(...'"\\\n\0\x1f\x7f\x80ÿ\u07ff\u0800\u2028\uffffa', '\ud800', '\udfff') }),
  fc.string({ minLength: 90, maxLength: 110 }),
  codeUnits,
);
const numbers = fc.oneof(
  fc.double(),
  fc.integer(),
  fc.maxSafeInteger(),
  fc.nat(11).chain((power) => fc.constantFrom(10 ** power, 10 ** power - 1)),
);
const dates = fc.oneof(
  fc.date(),
  fc.date({ min: new Date('-000001-01-01T00:00:00Z'), max: new Date('+010001-01-01T00:00:00Z') }),
);
const SCALARS = { string: strings, number: numbers, boolean: fc.boolean(), date: dates };
const names = fc.constantFrom('a', 'b', 'hidden', 'longer name', '7', 'é', '"');

const asEither = (row: fc.Arbitrary<object>) =>
  fc.tuple(row, fc.boolean()).map(([each, isRow]) => (isRow ? { ...each } : Object.assign(new Secretive(), each)));
const { anything } = fc.letrec((tie) => ({
  anything: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(...Object.values(SCALARS), fc.constantFrom(null, undefined)),
    fc.array(tie('anything'), { maxLength: 3 }),
    asEither(fc.dictionary(names, tie('anything'), { maxKeys: 3 })),
  ),
}));

const { types } = fc.letrec<{ types: TypeNode; fields: Record<string, TypeNode> }>((tie) => ({
  fields: fc.dictionary(names, tie('types'), { minKeys: 1, maxKeys: 5 }),
  types: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom<TypeNode>('string', 'number', 'boolean', 'date', 'any'),
    tie('types').map(list),
    tie('types').map((each) => record(each)),
    tie('fields').map((fields) => object(fields)),
    tie('fields').map((fields) => object(fields, { class: Secretive })),
    tie('types').map((each) => union(each, 'null')),
    fc
      .tuple(tie('types'), tie('types'))
      .map(([x, y]) => union(object({ tag: literal(1), x }), object({ tag: literal(2), y }))),
  ),
}));

/** One value in six has nothing to do with its type, and each object has fields that its type lacks. */
function valuesOf(type: any): fc.Arbitrary<unknown> {
  return type.kind === 'literal'
    ? fittingValuesOf(type)
    : fc.oneof({ arbitrary: fittingValuesOf(type), weight: 5 }, { arbitrary: anything, weight: 1 });
}

function fittingValuesOf(type: any): fc.Arbitrary<unknown> {
  if (typeof type === 'string')
    return type === 'null' ? fc.constant(null) : (SCALARS[type as keyof typeof SCALARS] ?? anything);
  if (type.kind === 'literal') return fc.constant(type.value);
  if (type.kind === 'list') return fc.array(valuesOf(type.element), { maxLength: 4 });
  if (type.kind === 'union') return fc.oneof(...type.members.map(fittingValuesOf));
  if (type.indexes) return asEither(fc.dictionary(names, valuesOf(type.indexes[0].element), { maxKeys: 3 }));
  const fields = Object.fromEntries(type.fields.map(({ name, type }: any) => [name, valuesOf(type)]));
  const extra = type.fields[0].name === 'tag' ? { x: anything, y: anything } : { hidden: anything };
  return asEither(fc.record({ extra: anything, ...extra, ...fields }));
}

const SEEDS = Number(process.env.SEEDS ?? 1);
const textAt = async (url: string) => (await fetch(url)).text();

describe.each(Array.from({ length: SEEDS }, (_, index) => index + 1))('seed %i', (seed) => {
  test.each([
    { way: 'by generated code', generatesCode: true, interceptors: [] },
    { way: 'where code generation is forbidden', generatesCode: false, interceptors: [] },
    { way: 'for an interceptor', generatesCode: true, interceptors: [passing] },
  ])('a declared result is cut $way as the reference cuts it', async ({ generatesCode, interceptors }) => {
    const cases = fc
      .sample(types, { seed, numRuns: 120 })
      .map((type) => ({ type: list(type), values: fc.sample(valuesOf(type), { seed, numRuns: 20 }) }));
    const classes = cases.map(({ type, values }, index): AppTypes['classes'][number] => {
      @Controller(`/${index}`)
      class Case {
        @Get() get() {
          return values;
        }
      }
      return { class: Case, name: 'Case', methods: { get: { parameters: [], returns: type } } };
    });
    const controllers = classes.map((each) => each.class as new () => object);
    const { url } = await serve({ controllers, interceptors, types: { version: 1, named: {}, classes } });

    const original = Function;
    const construct = jest.fn(() => {
      throw new EvalError('Code generation is switched off.');
    });
    if (!generatesCode) globalThis.Function = new Proxy(original, { construct });
    try {
      for (const [index, { type, values }] of cases.entries()) {
        expect({ type, text: await textAt(`${url}/${index}`) }).toEqual({
          type,
          text: JSON.stringify(cut(values, type)),
        });
      }
    } finally {
      globalThis.Function = original;
    }
    expect(construct.mock.calls.length > 0).toBe(!generatesCode);
  });

  test('without a declaration, instances lose what they hide and nothing else changes', async () => {
    const values = [new Secretive(), ...fc.sample(anything, { seed, numRuns: 3000 })];
    const { url } = await serve({ controllers: [route('GET', '/', () => values)] });
    expect(await textAt(url)).toBe(JSON.stringify(cut(values, 'any')));
  });
});

test('each day of four centuries, and the first and last moments of the format, are written as toJSON writes them', async () => {
  const DAY = 86_400_000;
  const days = Array.from(
    { length: 146_097 },
    (_, index) => Date.UTC(1800, 0) + index * DAY + ((index * 7_654_321) % DAY),
  );
  const edges = ['0001-01-01T00:00:00Z', '+010000-01-01T00:00:00Z'].flatMap((text) => [
    Date.parse(text) - 1,
    Date.parse(text),
  ]);
  const values = [...days, ...edges, -1, 0].map((time) => new Date(time));
  const { url } = await serve({ controllers: [route('GET', '/', () => values, { returns: [Date] })] });
  expect((await textAt(url)) === JSON.stringify(values)).toBe(true);
});
