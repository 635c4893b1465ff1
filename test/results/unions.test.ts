import { Exclude } from 'class-transformer';
import { instance, list, literal, object, typed, union, type TypeNode } from './declaring';

const sentAs = async (type: TypeNode, values: unknown[]) => (await typed(list(type))).sent(values);

const GUEST = object({ kind: literal('guest'), id: 'number' });
const ADMIN = object({ kind: literal('admin'), id: 'number', key: 'string' });

test('a tag chooses the member, and an unknown one leaves what all members have', async () => {
  const values = ['guest', 'admin', 'robot'].map((kind) => ({ kind, id: 1, key: 'k' }));
  expect(await sentAs(union(GUEST, ADMIN, 'null'), [...values, { kind: 'admin', key: 7 }, null])).toEqual([
    { kind: 'guest', id: 1 },
    { kind: 'admin', id: 1, key: 'k' },
    { kind: 'robot', id: 1 },
    { kind: 'admin', key: 7 },
    null,
  ]);
});

test('a tag further down chooses too', async () => {
  const type = union(object({ by: GUEST }), object({ by: ADMIN, audit: 'string' }));
  const values = ['guest', 'admin'].map((kind) => ({ by: { kind, id: 1, key: 'k' }, audit: 'a' }));
  expect(await sentAs(type, values)).toEqual([{ by: { kind: 'guest', id: 1 } }, values[1]]);
});

describe.each([
  ['one order', (...members: TypeNode[]) => union(...members)],
  ['the other', (...members: TypeNode[]) => union(...members.reverse())],
])('without tags, in %s', (_, either) => {
  const BRIEF = object({ id: 'number' });
  const FULL = object({ id: 'number', email: 'string', phone: 'string' });
  const full = { id: 1, email: 'e', phone: 'p' };

  test('a value has the fields of each member that it fits, and of no other', async () => {
    const values = [
      { ...full, extra: 1 },
      { id: 1, email: 'e' },
      { ...full, phone: 7 },
    ];
    expect(await sentAs(either(BRIEF, FULL), values)).toEqual([full, { id: 1 }, { id: 1 }]);
  });

  test('the fields that two members share are cut by both', async () => {
    const type = either(object({ user: BRIEF }), object({ user: object({ email: 'string' }) }));
    expect(await sentAs(type, [{ user: full }])).toEqual([{ user: { id: 1, email: 'e' } }]);
  });

  test('a value that fits none is cut by the nearest', async () => {
    const task = object({ status: union(literal('open'), literal('done')), title: 'string' });
    const values = [{ status: 'legacy', title: 't', extra: 1 }, { title: 't', extra: 1 }, { extra: 1 }];
    expect(await sentAs(either(task, object({ error: 'string' })), values)).toEqual([
      { status: 'legacy', title: 't' },
      { title: 't' },
      {},
    ]);
  });

  test('a list is cut by the member that all its elements fit', async () => {
    const values = [[full], [full, { id: 2 }], full, 'text'];
    expect(await sentAs(either(list(BRIEF), list(FULL), BRIEF, 'string'), values)).toEqual([
      [full],
      [{ id: 1 }, { id: 2 }],
      { id: 1 },
      'text',
    ]);
  });

  test('an instance is cut by its own class, and a row keeps hidden what any class of its shape hides', async () => {
    class Customer {
      @Exclude() email!: string;
    }
    class Supplier {}
    const type = either(object({ id: 'number', email: 'string' }, { class: Customer }), { ...FULL, class: Supplier });
    const values = [instance(Customer, full), instance(Supplier, full), full];
    expect(await sentAs(type, values)).toEqual([{ id: 1 }, full, { id: 1, phone: 'p' }]);
  });
});

test('nested unions read each value a bounded number of times', async () => {
  const level = (name: string) => object({ next: union({ ref: 'Level' }, 'null'), [name]: 'number' });
  const { sent } = await typed({ ref: 'Level' }, { Level: union(level('a'), level('b'), level('c')) });
  const DEPTH = 100;
  let reads = 0;
  let [value, expected]: unknown[] = [null, null];
  for (let depth = 0; depth < DEPTH; depth++) {
    const next = value;
    const own = depth % 2 ? { a: 1, b: 2 } : { c: 3 };
    value = Object.defineProperty({ ...own, extra: 1 }, 'next', { get: () => (reads++, next) });
    expected = { next: expected, ...own };
  }
  expect(await sent(value)).toEqual(expected);
  expect(reads).toBeLessThan(DEPTH * 20);
});
