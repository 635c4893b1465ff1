import fc from 'fast-check';
import { BadRequestError } from '../../errors/status-errors';
import { addField, emptyFields } from '../../formats/urlencoded';
import { nestFields, nestedField } from './nested-fields';

const RUNS = { seed: 3, numRuns: 1000 };

function leavesOf(value: unknown): unknown[] {
  return typeof value === 'object' ? Object.values(value!).flatMap(leavesOf) : [value];
}

test('nested values that are written out with brackets are read back', () => {
  const key = fc.constantFrom('a', 'b', 'constructor', 'length', '7x');
  const { record } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.string(),
      tie('record'),
      fc.array(tie('value'), { minLength: 1, maxLength: 3 }),
    ),
    record: fc.dictionary(key, tie('value'), { minKeys: 1, maxKeys: 3 }),
  }));
  const flatten = (name: string, value: unknown): [string, unknown][] =>
    typeof value === 'string'
      ? [[name, value]]
      : Object.entries(value!).flatMap(([step, inner]) => flatten(name ? `${name}[${step}]` : step, inner));

  const property = fc.property(record, (value) => {
    return JSON.stringify(nestFields(Object.fromEntries(flatten('', value)), 64, 'form')) === JSON.stringify(value);
  });
  fc.assert(property, RUNS);
});

test('any names give a 400 or all their values, and change no prototype', () => {
  const piece = fc.constantFrom(
    'a',
    '[',
    ']',
    '[]',
    '[a]',
    '[0]',
    '[1]',
    '[4294967294]',
    '[constructor]',
    '[prototype]',
    '[__proto__]',
  );
  const name = fc.array(piece, { maxLength: 5 }).map((pieces) => `a${pieces.join('')}`);
  const before = Reflect.ownKeys(Object.prototype);

  const property = fc.property(fc.array(name, { maxLength: 5 }), (names) => {
    const fields = emptyFields();
    try {
      names.forEach((each, index) => addField(fields, each, String(index), 'query'));
      const nested = nestFields(fields, 4, 'query');
      expect(leavesOf(nested).sort()).toEqual(names.map((_, index) => String(index)));
      expect(JSON.stringify(nestedField(fields, 'a', 4))).toBe(JSON.stringify(nested.a));
    } catch (error) {
      if (!(error instanceof BadRequestError)) throw error;
    }
  });
  fc.assert(property, RUNS);
  expect(Reflect.ownKeys(Object.prototype)).toEqual(before);
});

test("__proto__ is refused in fields that another's parser made", () => {
  expect(() => nestFields({ 'a[__proto__][b]': '1' }, 64, 'form')).toThrow(BadRequestError);
});
