import { of } from 'rxjs';
import { list, object, record, typed, union } from './declaring';

const ROW = object({ id: 'number' });
const row = { id: 1, hash: 'secret' };

test('a value of another kind is not coerced', async () => {
  const { sent } = await typed(
    object({ a: 'string', b: 'number', c: 'boolean', d: 'date', e: ROW, f: list('number'), g: 'string' }),
  );
  const value = { a: 1, b: '"2"', c: 0, d: 'today', e: null, f: ['x', true] };
  expect(await sent({ ...value, g: new Date(0) })).toEqual({ ...value, g: '1970-01-01T00:00:00.000Z' });
});

test('what JSON has no form for is sent as JSON.stringify sends it', async () => {
  const { sent } = await typed(
    object({ numbers: list('number'), date: 'date', text: 'string', bytes: 'bytes', gone: 'string' }),
  );
  const value = {
    numbers: [NaN, -0, Infinity, undefined, Object(1)],
    date: new Date(NaN),
    text: 'a\ud800',
    bytes: Buffer.of(1),
    gone: Symbol(),
  };
  expect(await sent(value)).toEqual(JSON.parse(JSON.stringify(value)));
});

test('an object in the place of a list, and a list in the place of an object, are still cut', async () => {
  const rows = await typed(list(ROW));
  expect(await rows.sent(row)).toEqual({ id: 1 });
  expect(await rows.sent({ items: [row] })).toEqual({});
  expect(await rows.sent([[row]])).toEqual([[{ id: 1 }]]);
  expect(await rows.sent(new Map([['a', row]]))).toEqual({ a: { id: 1 } });
  for (const type of [ROW, union(ROW, 'null'), record(ROW)])
    expect(await (await typed(type)).sent([row])).toEqual([{ id: 1 }]);
  expect(await (await typed({ ref: 'Lists' }, { Lists: list({ ref: 'Lists' }) })).sent(row)).toEqual({});
});

test('an object in the place of an id shows none of its fields, unless its toJSON gives the id', async () => {
  const { sent } = await typed(object({ author: 'string', editors: union('string', 'null'), id: 'string' }));
  expect(await sent({ author: row, editors: [row, 'a'], id: { toJSON: () => 'abc' } })).toEqual({
    author: {},
    editors: [{}, 'a'],
    id: 'abc',
  });
});

test('a forgotten await is an error, and not an empty object', async () => {
  const { refused } = await typed(object({ 'row?': ROW, 'rows?': list(ROW) }));
  expect(await refused({ row: Promise.resolve(row) })).toMatch('Await it');
  expect(await refused({ rows: [Promise.resolve(row)] })).toMatch('Await it');
  expect(await refused(of(row))).toMatch('An Observable cannot be sent');
  expect(await refused(new Error('returned'))).toMatch('Throw it');
});

test("an Error's stack is not sent, although its type has one", async () => {
  const { sent } = await typed(object({ error: object({ message: 'string', 'stack?': 'string' }) }));
  expect(await sent({ error: new Error('Failed') })).toEqual({ error: { message: 'Failed' } });
});

test('a date is written by the toJSON that it has', async () => {
  const date = Object.assign(new Date(0), { toJSON: () => 0 });
  expect(await (await typed(list('date'))).sent([date, new Date(0)])).toEqual([0, '1970-01-01T00:00:00.000Z']);
});

test('a getter that throws spoils no later response, and neither does a large one', async () => {
  const { sent, refused } = await typed(list(object({ text: 'string' })));
  const broken = Object.defineProperty({}, 'text', { get: () => JSON.parse('{') });
  expect(await refused([{ text: 'é' }, broken])).toMatch('JSON');
  const large = Array.from({ length: 3000 }, (_, index) => ({ text: 'ü'.repeat(index % 700) }));
  expect(await sent(large)).toEqual(large);
  expect(await sent([{ text: 'a' }])).toEqual([{ text: 'a' }]);
});
