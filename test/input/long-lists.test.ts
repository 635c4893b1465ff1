import { Transform, Type, plainToInstance } from 'class-transformer';
import * as v from 'class-validator';
import * as valibot from 'valibot';
import { z } from 'zod';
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
  expect((await (await echo(Names)).json({ names: [...items.map(({ name }) => name), 'bad'] })).status).toBe(400);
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
