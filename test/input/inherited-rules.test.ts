import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import { OmitType, PartialType, PickType } from 'tramline';
import { echo } from './echo';
import { warningsIn } from './warnings';

/** The status for each value of the field, and the boot's warnings. */
async function verdicts(type: new () => object, field: string, values: unknown[]) {
  const { json, logs } = await echo(type);
  const statuses: number[] = [];
  for (const value of values) statuses.push((await json({ [field]: value })).status);
  return { statuses, warnings: [...new Set(warningsIn(logs))] };
}

class Page {
  @v.IsInt() @v.Min(1) @v.Max(100) limit!: number;
}
class LongPage extends Page {
  @v.Max(500) declare limit: number;
}
class Note {
  @v.IsOptional() @v.IsString() @v.MaxLength(5) text?: string;
}

test("a subclass replaces the rule that it names, and keeps its parent's others", async () => {
  class Third extends LongPage {}
  class Fourth extends Third {
    @v.IsDivisibleBy(1) declare limit: number;
  }
  const derived = [PartialType(Third), PickType(LongPage, ['limit']), OmitType(PartialType(Fourth), [])];
  for (const type of [LongPage, Third, Fourth, ...derived]) {
    expect(await verdicts(type, 'limit', [300, 501, -4, 1.5])).toEqual({
      statuses: [204, 400, 400, 400],
      warnings: [],
    });
  }
});

test('a subclass of a derived DTO is merged alike', async () => {
  class Changes extends PartialType(Page) {
    @v.Max(5) declare limit?: number;
  }
  expect(await verdicts(Changes, 'limit', [undefined, 5, 6, 0])).toEqual({
    statuses: [204, 204, 400, 400],
    warnings: [],
  });
});

test('a rule that says the same in other words replaces it', async () => {
  class Fraction extends Page {
    @v.IsNumber() declare limit: number;
  }
  class Longer extends Note {
    @v.IsOptional() @v.Length(1, 9) declare text?: string;
  }
  expect(await verdicts(Fraction, 'limit', [1.5, 0])).toEqual({ statuses: [204, 400], warnings: [] });
  expect(await verdicts(Longer, 'text', ['1234567', ''])).toEqual({ statuses: [204, 400], warnings: [] });
});

test("a parent's rule that the subclass contradicts is dropped, and told of", async () => {
  class ById {
    @v.IsUUID() @v.MaxLength(40) key!: any;
  }
  class ByEmail extends ById {
    @v.IsEmail() declare key: any;
  }
  class ByNumber extends ById {
    @v.IsInt() declare key: number;
  }
  class FromZero extends Page {
    @v.IsNegative() declare limit: number;
  }
  expect(await verdicts(ByEmail, 'key', ['a@b.co', `${'a'.repeat(40)}@b.co`])).toEqual({
    statuses: [204, 400],
    warnings: ['INHERITED_RULES_DROPPED ByEmail.key'],
  });
  expect((await verdicts(FromZero, 'limit', [-1, -1.5])).statuses).toEqual([204, 400]);
  const { json, logs } = await echo(ByNumber);
  expect((await json({ key: 7 })).status).toBe(204);
  expect(JSON.stringify(logs)).toContain('@MaxLength, @IsUUID');
});

test("a parent's @IsOptional gives way to @IsDefined, and is otherwise told of", async () => {
  class Required extends Note {
    @v.IsDefined() declare text: string;
  }
  class Unclear extends Note {
    @v.IsNotEmpty() declare text: string;
  }
  class RequiredAgain extends PartialType(Page) {
    @v.IsDefined() declare limit: number;
  }
  expect(await verdicts(Required, 'text', [undefined, null, 'a', 'too long'])).toEqual({
    statuses: [400, 400, 204, 400],
    warnings: [],
  });
  expect(await verdicts(Unclear, 'text', [undefined])).toEqual({
    statuses: [204],
    warnings: ['INHERITED_OPTIONAL Unclear.text'],
  });
  expect((await verdicts(RequiredAgain, 'limit', [undefined, 1])).statuses).toEqual([400, 204]);
  expect((await verdicts(PartialType(Required), 'text', [undefined, null])).statuses).toEqual([204, 400]);
});

test('@ValidateIf and @IsOptional replace each other, which is told', async () => {
  class Conditional extends Note {
    @v.ValidateIf(() => true) declare text?: string;
  }
  class Optional extends Conditional {
    @v.IsOptional() declare text?: string;
  }
  expect(await verdicts(Conditional, 'text', [undefined])).toEqual({
    statuses: [400],
    warnings: ['INHERITED_RULES_DROPPED Conditional.text'],
  });
  expect(JSON.stringify((await echo(Optional)).logs)).toContain('@ValidateIf no longer');
});

test('a default that is erased, or that an inherited rule refuses, is told of', async () => {
  class Paged {
    @v.IsInt() @v.Max(100) limit: number = 20;
  }
  class TooMany extends Paged {
    override limit = 500;
  }
  class Erased extends Paged {
    @v.Max(500) override limit: number = undefined!;
  }
  expect((await verdicts(TooMany, 'limit', [])).warnings).toEqual(['DEFAULT_BREAKS_RULE TooMany.limit']);
  expect((await verdicts(Erased, 'limit', [])).warnings).toEqual(['INHERITED_DEFAULT_LOST Erased.limit']);
});

test("a narrower class wins over the parent's @Type, and an erased one is told of", async () => {
  class Pet {
    @v.IsString() name!: string;
  }
  class Cat extends Pet {
    @v.IsInt() lives!: number;
  }
  class Home {
    @v.ValidateNested() @Type(() => Pet) pet!: Pet;
    @v.IsOptional() @v.ValidateNested({ each: true }) @Type(() => Pet) guests?: Pet[];
  }
  class CatHome extends Home {
    @v.ValidateNested() declare pet: Cat;
    @v.IsOptional() @v.ValidateNested({ each: true }) declare guests?: Cat[];
  }
  for (const type of [CatHome, PartialType(CatHome)]) {
    expect(await verdicts(type, 'pet', [{ name: 'a' }, { name: 'a', lives: 9 }])).toEqual({
      statuses: [400, 204],
      warnings: [`IGNORED_DECLARATION ${type.name}.guests`],
    });
  }
});

test("a parent's @Exclude holds, whatever a subclass or a derived DTO says, and that is told", async () => {
  class Account {
    @v.IsOptional() name?: string;
    @Exclude({ toClassOnly: true }) @v.IsOptional() role?: string;
  }
  class Exposing extends Account {
    @Expose() declare role?: string;
  }
  class Hiding extends Account {
    @Exclude({ toPlainOnly: true }) declare role?: string;
  }
  for (const type of [Exposing, Hiding, PartialType(Hiding), PickType(Hiding, ['role'])]) {
    const { json, logs } = await echo(type);
    expect((await json({ role: 'admin' })).value).toEqual({});
    expect(warningsIn(logs)).toContain(`IGNORED_DECLARATION ${type.name}.role`);
  }
});

test("transforms add up, the parent's first, and @Allow lifts no rule", async () => {
  class Trimmed {
    @Transform(({ value }) => value.trim()) @v.MaxLength(3) text!: string;
  }
  class Marked extends Trimmed {
    @Transform(({ value }) => `${value} `) @v.Allow() declare text: string;
  }
  const { json, logs } = await echo(Marked);
  expect((await json({ text: ' a ' })).value).toEqual({ text: 'a ' });
  expect(warningsIn(logs)).toContain('INHERITED_RULES_KEPT Marked.text');
});

test('a decorator that is put on a derived DTO itself holds', async () => {
  const Changes = PartialType(Note);
  Exclude()(Changes.prototype, 'text');
  expect((await (await echo(Changes)).json({ text: 'a' })).value).toEqual({});
});
