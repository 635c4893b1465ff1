import { Transform, Type, plainToInstance } from 'class-transformer';
import * as v from 'class-validator';
import * as valibot from 'valibot';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { echo } from './echo';

const LENGTH = 20_000;
const empties = Array.from({ length: LENGTH }, () => ({}));

let asked = 0;
beforeEach(() => void (asked = 0));
const refuse = () => !++asked;
const refuseLater = async () => refuse();
const Counted = (validate: (value: unknown) => boolean | Promise<boolean>, options?: v.ValidationOptions) =>
  v.ValidateBy({ name: 'counted', validator: { validate } }, options);

class Base {
  @v.IsOptional() note?: string;
}
class Line extends Base {
  @Counted(refuse) sku!: string;
}
class SlowLine {
  @Counted(refuseLater) sku!: string;
}
class Chosen {
  @v.ValidateNested() @Type((_help) => Line) lines!: Line[];
}
class Made {
  @v.ValidateNested() @Type(() => Base) @Transform(({ obj }) => plainToInstance(Line, obj.lines)) lines!: Base[];
}
class Promised {
  @v.ValidatePromise()
  @v.ValidateNested({ each: true })
  @Type(() => Line)
  @Transform(async ({ value }) => value)
  lines!: Promise<Line[]>;
}
class Slow {
  @v.ValidateNested() @Type(() => SlowLine) lines!: SlowLine[];
}
const lines = (element: z.ZodType) => z.object({ lines: z.array(element) });

test.each([
  ['a @Type function', Chosen],
  ['a subclass that a transform made', Made],
  ['a promise', Promised],
  ['an async constraint', Slow],
  ['zod', lines(z.object({}).refine(refuse))],
  ['zod 3', z3.object({ lines: z3.array(z3.object({}).refine(refuse)) })],
  ['async zod', lines(z.object({}).refine(refuseLater))],
])('checking stops at 100 issues: %s', async (_, type) => {
  const { issues } = await (await echo(type)).json({ lines: empties });
  expect(issues).toHaveLength(100);
  expect(issues![99]).toMatch(/^lines\[99\]/);
  expect(asked).toBeLessThan(1000);
});

test('so does it for a record, a list of schemas, valibot and an async rule on each element', async () => {
  class Names {
    @Counted(refuseLater, { each: true }) names!: string[];
  }
  const cases = [
    [z.record(z.string(), z.any().refine(refuse)), { ...empties }],
    [z.object({}).catchall(z.any().refine(refuse)), { ...empties }],
    [[z.any().refine(refuseLater)], empties],
    [valibot.array(valibot.custom(refuse)), empties],
    [Names, { names: empties.map(String) }],
  ] as const;
  for (const [type, body] of cases) {
    asked = 0;
    expect((await (await echo(type)).json(body)).status).toBe(400);
    expect(asked).toBeLessThan(1000);
  }
});

test('a long list is checked to its end, and reaches the handler whole', async () => {
  const isGood = async (value: unknown) => value !== 'bad';
  class Item {
    @Counted(isGood) name!: string;
  }
  class Names {
    @Counted(isGood, { each: true }) names!: string[];
  }
  const item = z.object({ name: z.string().refine(isGood) });
  const items = Array.from({ length: 3000 }, (_, index) => ({ name: String(index) }));
  for (const type of [
    [Item] as const,
    [item] as const,
    z.array(item),
    z.array(z.object({ name: z.string().regex(/\d/) })),
  ]) {
    const { json } = await echo(type);
    expect((await json(items)).value).toEqual(items);
    expect((await json([...items, { name: 'bad' }])).issues).toEqual([expect.stringMatching(/^\[3000\]\.name: /)]);
  }
  expect((await (await echo(z.record(z.string(), item))).json({ ...items })).value).toEqual({ ...items });
  const open = await echo(z.object({ size: z.number().default(1) }).catchall(item));
  expect((await open.json({ ...items })).value).toEqual({ ...items, size: 1 });
  expect((await open.json({ ...items, last: {} })).issues).toEqual([expect.stringMatching(/^last\.name: /)]);
  expect((await (await echo(Names)).json({ names: [...items.map(({ name }) => name), 'bad'] })).status).toBe(400);
});

test('a list that is built in batches is whole before any rule or transform sees it', async () => {
  // Each promise counts as a check under way, which is what makes a list pause.
  class Item {
    @v.ValidatePromise() @Transform(async ({ value }) => value) @v.IsInt() id!: Promise<number>;
  }
  class Lists {
    @v.ArrayMinSize(1000) @v.ValidateNested() @Type(() => Item) plain!: Item[];
    @v.ArrayMinSize(1000) @v.ValidateNested() @Type(() => Item) @Transform(({ value }) => [...value]) copied!: Item[];
  }
  const items = Array.from({ length: 1000 }, (_, id) => ({ id }));
  const { json } = await echo(Lists);
  const { value } = await json({ plain: items, copied: items });
  expect([await value.plain[999].id, await value.copied[999].id]).toEqual([999, 999]);
  expect((await json({ plain: [...items, { id: 'x' }], copied: items })).issues).toEqual([
    'plain[1000].id: id must be an integer number',
  ]);
});

test('a large body gives the same value and issues as a small one', async () => {
  const note = 'a'.repeat(300_000);
  for (const type of [Base, z.object({ note: z.string().refine(async () => true) })]) {
    const { json } = await echo(type);
    expect((await json({ note })).value).toEqual({ note });
    expect((await json({ note: [note] })).issues).toEqual([expect.stringMatching(/^note: /)]);
  }
});

test("a schema's other users still get every issue, and its own checks still run", async () => {
  const schema = z.array(z.string()).max(LENGTH - 1);
  const { json } = await echo(schema);
  expect((await json(empties.map(() => 'a'))).status).toBe(400);
  expect(schema.safeParse(empties.slice(0, 500)).error!.issues).toHaveLength(500);
});

test('a class that a @Type function names still has its JSON converted by @Type', async () => {
  class Count {
    @Type(() => Number) @v.IsInt() count!: number;
  }
  class Holder {
    @v.ValidateNested() @Type((_help) => Count) inner!: Count;
  }
  expect((await (await echo(Holder)).json({ inner: { count: '5' } })).value).toEqual({ inner: { count: 5 } });
});
