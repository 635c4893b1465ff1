import fc from 'fast-check';
import { parseBigInt, parseBoolean, parseDate, parseInteger, parseNumber } from './scalars';

const RUNS = { seed: 3, numRuns: 1000 };
const numberLike = fc.string({ unit: fc.constantFrom(...'0129.eE+-x_ \n٣'), maxLength: 8 });
const instant = fc.date({ min: new Date('0001-01-01'), max: new Date('9998-12-31'), noInvalidDate: true });

test('what is printed is read back', () => {
  const number = fc.double({ min: -1e15, max: 1e15, noNaN: true }).map((value) => value + 0);
  fc.assert(
    fc.property(number, (value) => parseNumber(String(value)) === value),
    RUNS,
  );
  fc.assert(
    fc.property(fc.maxSafeInteger(), (value) => parseInteger(String(value)) === value),
    RUNS,
  );
  fc.assert(
    fc.property(fc.bigInt(), (value) => parseBigInt(String(value)) === value),
    RUNS,
  );
  fc.assert(
    fc.property(instant, (value) => parseDate(value.toISOString())?.getTime() === value.getTime()),
    RUNS,
  );
});

test('any text is refused, or read as JavaScript reads it', () => {
  const property = fc.property(fc.oneof(numberLike, fc.string({ unit: 'binary' })), (text) => {
    for (const value of [parseNumber(text), parseInteger(text), parseBigInt(text)]) {
      if (value !== undefined && (Number(value) !== Number(text) || !/^[\d.e+-]+$/i.test(text))) return false;
    }
    return parseBoolean(text) === undefined || /^(true|false|on|off|yes|no|0|1)$/i.test(text);
  });
  fc.assert(property, RUNS);
});

test('a date is read only if it exists, and its offset is applied', () => {
  const two = (max: number) => fc.nat(max).map((value) => String(value).padStart(2, '0'));
  const zone = fc.constantFrom('Z', '+05:30', '-11:00');
  const parts = fc.tuple(fc.integer({ min: 1896, max: 2104 }), two(13), two(32), two(25), zone);
  const property = fc.property(parts, ([year, month, day, hour, offset]) => {
    const text = `${year}-${month}-${day}T${hour}:30:00${offset}`;
    const lastDay = new Date(Date.UTC(year, +month, 0)).getUTCDate();
    const exists = +month >= 1 && +month <= 12 && +day >= 1 && +day <= lastDay && +hour < 24;
    return parseDate(text)?.getTime() === (exists ? Date.parse(text) : undefined);
  });
  fc.assert(property, RUNS);
});

test('a megabyte that goes wrong at its end is refused', () => {
  const digits = '1'.repeat(1_000_000);
  const results = [parseNumber(`${digits}x`), parseBigInt(digits), parseDate(`2024-01-01T00:00:00.${digits}x`)];
  expect(results).toEqual([undefined, undefined, undefined]);
});
