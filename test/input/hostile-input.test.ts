import { Exclude, Expose, Transform, Type, plainToInstance } from 'class-transformer';
import * as v from 'class-validator';
import { PartialType, PickType, type Context } from 'tramline';
import { echo } from './echo';

class Line {
  @v.IsString() sku!: string;
  @v.IsOptional() @v.ValidateNested() @Type(() => Line) part?: Line;
}

test('an instance that a transform made loses its unknown and unset fields, at any depth', async () => {
  class Order {
    @Transform(({ value }) => plainToInstance(Line, JSON.parse(value)))
    @v.ValidateNested({ each: true })
    @Type(() => Line)
    lines!: Line[];
  }
  const lines = JSON.stringify([{ sku: 'a', admin: 1, part: { sku: 'b', admin: 1 } }]);
  const [line] = (await (await echo(Order)).json({ lines })).value.lines;
  expect([Object.keys(line), Object.keys(line.part)]).toEqual([['sku', 'part'], ['sku']]);
  expect((await (await echo(Order, { validation: { unknown: 'reject' } })).json({ lines })).issues).toEqual([
    'lines[0].admin: property admin should not exist',
    'lines[0].part.admin: property admin should not exist',
  ]);
});

test("a class's @Exclude() holds for what is derived from it", async () => {
  @Exclude()
  abstract class Account {
    @Expose() @v.IsString() name!: string;
    @v.IsOptional() @v.IsString() role?: string;
  }
  class Child extends Account {}
  class Changes extends PartialType(Account) {}
  for (const type of [Child, Changes, PickType(Child, ['name', 'role'])]) {
    expect((await (await echo(type)).json({ name: 'a', role: 'admin' })).value).toEqual({ name: 'a' });
  }
});

test('too long a list gets no costly checks', async () => {
  const validate = jest.fn(async () => true);
  class Ids {
    @v.ArrayMaxSize(2)
    @v.ArrayUnique()
    @v.ValidateBy({ name: 'exists', validator: { validate } }, { each: true })
    @v.IsInt({ each: true })
    ids!: number[];
  }
  const { issues } = await (await echo(Ids)).json({ ids: [1, 1, 1] });
  expect(issues).toEqual(['ids: ids must contain no more than 2 elements']);
  expect(validate).not.toHaveBeenCalled();
});

test('@ArrayUnique heeds its identifier', async () => {
  class Order {
    @v.ArrayUnique((line: Line) => line.sku) @v.ValidateNested() @Type(() => Line) lines!: Line[];
  }
  const { json } = await echo(Order);
  expect((await json({ lines: [{ sku: 'a' }, { sku: 'b' }] })).status).toBe(204);
  expect((await json({ lines: [{ sku: 'a' }, { sku: 'a' }] })).status).toBe(400);
});

test("a transform's error is the 400's cause, and a PartialType runs none for an absent field", async () => {
  class User {
    @Expose() @Transform(({ value }) => value.trim()) @v.IsString() name!: string;
  }
  let cause: unknown;
  const watch = (_: Context, next: () => Promise<unknown>) =>
    next().catch((error: Error) => {
      cause = error.cause;
      throw error;
    });
  const { json } = await echo(PartialType(User), { interceptors: [watch] });
  expect((await json({})).value).toEqual({});
  expect((await json({ name: null })).status).toBe(400);
  expect(cause).toMatchObject({ name: 'TypeError' });
});

test('a setter gets only its type, and may keep it in a #private field', async () => {
  class User {
    #email = '';
    @v.IsOptional()
    @v.IsEmail()
    get email(): string {
      return this.#email;
    }
    set email(text: string) {
      this.#email = text.toLowerCase();
    }
  }
  for (const type of [User, PartialType(User)]) {
    const { json } = await echo(type);
    expect((await json({ email: 'A@b.co' })).value.email).toBe('a@b.co');
    expect([(await json({ email: 5 })).status, (await json({ email: null })).status]).toEqual([400, 400]);
  }
  expect((await (await echo(PartialType(User))).json({})).value).toEqual({});
});

test.each([
  { allowed: { x: { constructor: 1 } } },
  { made: { constructor: null } },
  { computed: [] },
  { computed: [[]] },
])('the libraries are not misled by %j', async (body) => {
  class Odd {
    @v.Allow() @Type(() => Line) allowed?: Line;
    @v.IsOptional() @v.ValidateNested() @Transform(({ value }) => value) made?: unknown;
    @v.IsOptional() @v.ValidateNested() @Type((_help) => Line) computed?: Line;
  }
  expect((await (await echo(Odd)).json(body)).status).toBe(400);
});
