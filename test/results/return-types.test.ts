import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { declaring, instance, list, literal, object, record, typed, union, type TypeNode } from './declaring';

class User {
  id!: number;
  @Exclude() hash!: string;
  @Expose({ name: 'mail' }) @Transform(({ value }) => value.toLowerCase()) email!: string;
  get domain() {
    return 'b.c';
  }
}
const FIELDS = { id: 'number', hash: 'string', email: 'string' } as const;
const USER = object(FIELDS, { class: User });
const ROW = object({ id: 'number' });
const row = { id: 1, hash: 'secret', email: 'A@B.C', extra: 1 };
const SENT = { id: 1, mail: 'a@b.c' };

test("a handler's return type cuts its result", async () => {
  const { sent } = await typed(object({ items: list(USER), 'next?': 'string', total: 'number' }));
  expect(await sent({ items: [row, instance(User, row)], total: 2, sql: 'select' })).toEqual({
    items: [SENT, SENT],
    total: 2,
  });
});

test('a field keeps the rules of the class that it is from', async () => {
  const { fields } = object(FIELDS, {}, { from: User });
  const { sent } = await typed({ kind: 'object', fields: [...fields, { name: 'token', type: 'string' }] });
  expect(await sent({ ...row, token: 't' })).toEqual({ ...SENT, token: 't' });
});

test("a class's getter is sent only with @Expose, and an object literal's always", async () => {
  const fields = [{ name: 'domain', type: 'string', accessor: true }] as const;
  expect(await (await typed({ kind: 'object', class: User, fields })).sent(instance(User, row))).toEqual({
    mail: 'a@b.c',
  });
  expect(await (await typed({ kind: 'object', fields })).sent({ domain: 'x' })).toEqual({ domain: 'x' });
});

test('an instance under an interface keeps its own rules, and the declared names', async () => {
  expect(await (await typed(object(FIELDS))).sent(instance(User, row))).toEqual({ id: 1, email: 'a@b.c' });
});

test('a decorator wins over the file, and the file describes its class', async () => {
  class Team {
    declare lead: object;
    @Type(() => User) declare coach: object;
  }
  const classes = [{ class: Team, name: 'Team', instance: object({ lead: ROW, coach: ROW }, { class: Team }) }];
  const { sent } = await declaring({ returns: [Team], type: ROW, classes });
  expect(await sent({ id: 1, lead: row, coach: row })).toEqual({ lead: { id: 1 }, coach: SENT });
});

test.each<TypeNode>(['any', 'nonPrimitive', 'nonNull', record('any')])(
  '%j keeps the output rules, and no more',
  async (type) => {
    const value = { row, user: instance(User, row) };
    const expected = { row, user: { ...SENT, extra: 1 } };
    expect(await (await typed(type)).sent(value)).toEqual(expected);
    expect(await (await typed(object({ part: type }))).sent({ part: value, extra: 1 })).toEqual({ part: expected });
  },
);

test('an index signature sends the keys that it matches, and no hidden field', async () => {
  expect(await (await typed(record(ROW))).sent({ a: row })).toEqual({ a: { id: 1 } });
  expect(await (await typed(record(ROW, 'number'))).sent({ 7: row, a: row })).toEqual({ 7: { id: 1 } });
  const template = { kind: 'template', pattern: '^x-', text: '`x-${string}`' } as const;
  expect(await (await typed(record('number', template))).sent({ 'x-a': 1, b: 2 })).toEqual({ 'x-a': 1 });
  const indexes = [{ key: 'string', element: 'any' }] as const;
  expect(await (await typed({ ...USER, indexes })).sent({ ...row, mail: 'forged' })).toEqual({ ...SENT, extra: 1 });
  expect(await (await typed(record('string'))).sent(instance(User, row))).toEqual({ id: 1, email: 'a@b.c', extra: 1 });
});

test('tuples, Sets and Maps are cut element by element', async () => {
  const other = object({ extra: 'number' });
  const { sent } = await typed(
    object({
      pair: { kind: 'tuple', elements: [ROW, other], required: 2 },
      rest: { kind: 'tuple', elements: ['string'], required: 1, rest: ROW, tail: [other] },
      set: { kind: 'set', element: ROW },
      map: { kind: 'map', key: 'number', element: ROW },
    }),
  );
  const [id, extra] = [{ id: 1 }, { extra: 1 }];
  expect(
    await sent({ pair: [row, row, row], rest: ['a', row, row, row], set: new Set([row]), map: new Map([[7, row]]) }),
  ).toEqual({
    pair: [id, extra],
    rest: ['a', id, id, extra],
    set: [id],
    map: { 7: id },
  });
});

test('a bigint is sent as digits where one is declared, and is an error elsewhere', async () => {
  const { sent, refused } = await typed(object({ big: union('bigint', 'null'), small: 'number' }));
  expect(await sent({ big: 2n ** 64n })).toEqual({ big: '18446744073709551616' });
  expect(await refused({ small: 1n })).toMatch('it holds a BigInt');
});

test('a type with toJSON is what that returns', async () => {
  class Money {
    cents = 150;
    @Exclude() cost = 90;
    toJSON(key: string) {
      return { amount: this.cents / 100, cost: this.cost, key, extra: 1 };
    }
  }
  const price: TypeNode = { kind: 'toJson', json: object({ amount: 'number', cost: 'number', key: 'string' }) };
  const { sent } = await typed(object({ price, url: { kind: 'toJson', json: 'string' } }));
  expect(await sent({ price: new Money(), url: new URL('http://a.test') })).toEqual({
    price: { amount: 1.5, key: 'price' },
    url: 'http://a.test/',
  });
});

test('a field that is declared to be absent is never sent', async () => {
  expect(await (await typed(object({ id: 'number', 'hash?': 'never', 'email?': 'undefined' }))).sent(row)).toEqual({
    id: 1,
  });
});

describe('a value that contains itself', () => {
  const NODE = object({ id: 'number', 'children?': list({ ref: 'Node' }) });
  const node = { id: 1, children: [] as object[] };
  node.children.push({ id: 2, children: [node] });

  test('is sent as far as a type goes that ends', async () => {
    const { sent } = await typed(object({ children: list(object({ children: list(ROW) })) }));
    expect(await sent(node)).toEqual({ children: [{ children: [{ id: 1 }] }] });
  });

  test('is an error, with its path, under a type that does not', async () => {
    const { refused } = await typed({ ref: 'Node' }, { Node: NODE });
    expect(await refused(node)).toMatch('it contains itself, as result.children[0].children[0] is result.');
  });

  test('is told from one that is only deep, or that repeats', async () => {
    const leaf = { id: 0 };
    const nest = (extra: object) =>
      Array.from({ length: 200 }).reduce<object>((inner) => ({ ...extra, children: [leaf, inner] }), leaf);
    expect(await (await typed({ ref: 'Node' }, { Node: NODE })).sent(nest({ extra: 1 }))).toEqual(nest({}));
  });
});

test('odd names stay text', async () => {
  const names = [
    '__proto__',
    'constructor',
    'toJSON',
    'toString',
    '"];throw 1;//',
    '\\',
    '\u2028',
    '${a}`',
    '',
    'é😀',
    '\ud800',
    '0',
  ];
  const { sent, ask } = await typed({ kind: 'object', fields: names.map((name) => ({ name, type: literal(name) })) });
  const value = Object.fromEntries(names.map((name) => [name, name]));
  expect((await ask(value)).text).toBe(JSON.stringify(value));
  expect(await sent({})).toEqual({});
  const polluting = '{"__proto__":{"id":1}}';
  expect((await (await typed(record(ROW))).ask(JSON.parse(polluting))).text).toBe(polluting);
});

test("a library's toJSON is not run on a plain row, on which it would fail", async () => {
  class Model {
    readonly #values = { id: 2, extra: 1 };
    toJSON() {
      return this.#values;
    }
  }
  const { sent } = await typed({ kind: 'toJson', json: ROW, own: { ...ROW, class: Model }, inherited: true });
  expect([await sent(row), await sent(new Model())]).toEqual([{ id: 1 }, { id: 2 }]);
});
