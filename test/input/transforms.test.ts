import { Exclude, Expose, Transform, Type, plainToInstance } from 'class-transformer';
import { Allow, IsBoolean, IsInt, IsOptional, IsString, Min, ValidateNested, ValidatePromise } from 'class-validator';
import { BadRequestError } from 'tramline';
import { echo } from './echo';

class Pet {
  @IsString() name!: string;
}
class Cat extends Pet {
  @IsInt() lives!: number;
}
class Dog extends Pet {
  @IsBoolean() barks!: boolean;
}

test('@Expose renames a field, and issues name it as the client does', async () => {
  class User {
    @Expose({ name: 'first_name' }) @IsString() firstName!: string;
    @Expose() @IsInt() age: number = 18;
    @Expose() @Transform(({ obj }) => String(obj.first_name).toLowerCase()) @IsString() slug!: string;
    @Exclude({ toClassOnly: true }) role = 'member';
  }
  const { json } = await echo(User);
  expect((await json({ first_name: 'Ada', role: 'admin' })).value).toEqual({
    firstName: 'Ada',
    age: 18,
    slug: 'ada',
    role: 'member',
  });
  expect((await json({ firstName: 'Ada' })).issues).toEqual(['first_name: first_name is required']);
});

test('a transform sees the text as sent, and what it gives is converted', async () => {
  class Filter {
    @Transform(({ value }) => value === 'true') @IsBoolean() open!: boolean;
    @Transform(({ value }) => value.split(',')) @IsInt({ each: true }) ids!: number[];
    @Type(() => Number) @Transform(({ value }) => value + 1) @IsInt() page!: number;
    @Transform(({ value }) => JSON.parse(value)) @ValidateNested() pet!: Pet;
  }
  const { value } = await (
    await echo(Filter, { wholeQuery: true })
  ).query('open=true&ids=1,2&page=1&pet={"name":"a","b":1}');
  expect(value).toEqual({ open: true, ids: [1, 2], page: 2, pet: { name: 'a' } });
  expect(value.pet).toBeInstanceOf(Pet);
});

test('a transform may turn what @Type has made into another class', async () => {
  class Year {
    constructor(readonly number: number) {}
  }
  class Birth {
    @Type(() => Date) @Transform(({ value }) => new Year(value.getUTCFullYear())) @Allow() year!: Year;
  }
  expect((await (await echo(Birth)).json({ year: '1815-12-10' })).value.year).toEqual(new Year(1815));
});

test('a transform that throws is a 400 that names the field', async () => {
  class Form {
    @Transform(({ value }) => value.trim()) @IsString() name!: string;
    @IsOptional() @Transform(({ value }) => value.missing()) broken?: string;
    @IsOptional()
    @Transform(() => {
      throw new BadRequestError('Never.');
    })
    refused?: string;
  }
  const { json } = await echo(Form);
  expect((await json({ name: 5 })).issues).toEqual(['name: name is not valid', 'name: name must be a string']);
  expect((await json({ name: 'a', broken: 'b' })).issues).toEqual(['broken: broken is not valid']);
  expect(await json({ name: 5, refused: 'b' })).toEqual({ status: 400, issues: undefined });
});

test('a discriminator picks the class', async () => {
  const subTypes = [
    { name: 'cat', value: Cat },
    { name: 'dog', value: Dog },
  ];
  class Home {
    @ValidateNested({ each: true }) @Type(() => Object, { discriminator: { property: 'kind', subTypes } }) pets!: Pet[];
    @IsOptional() @ValidateNested() @Type(() => Pet, { discriminator: { property: 'kind', subTypes } }) guest?: Pet;
  }
  const { json } = await echo(Home, { validation: { unknown: 'reject' } });
  const { value } = await json({
    pets: [{ kind: 'cat', name: 'a', lives: 9 }],
    guest: { kind: 'dog', name: 'b', barks: true },
  });
  expect([value.pets[0].constructor, value.guest.constructor]).toEqual([Cat, Dog]);
  expect(value.pets).toEqual([{ name: 'a', lives: 9 }]);
  expect((await json({ pets: [{ kind: 'dog', name: 'a' }, { kind: 'fish' }, null] })).issues).toEqual([
    'pets[0].barks: barks is required',
    'pets[1].kind: kind must be one of: cat, dog',
    'pets[2]: each value in nested property pets must be either object or array',
  ]);
});

describe('what the boot has no plan for', () => {
  test('a class that depends on the value', async () => {
    class Home {
      @IsString() kind!: string;
      @ValidateNested() @Type((help) => (help!.object.kind === 'cat' ? Cat : Dog)) pets!: Pet[];
    }
    const { json } = await echo(Home);
    const { value } = await json({ kind: 'cat', pets: [{ name: 'a', lives: 9, extra: 1 }] });
    expect(value.pets).toEqual([{ name: 'a', lives: 9 }]);
    expect(value.pets[0]).toBeInstanceOf(Cat);
    expect((await json({ kind: 'dog', pets: [{ name: 'a' }] })).issues).toEqual(['pets[0].barks: barks is required']);
    expect((await json({ kind: 'dog' })).issues).toEqual(['pets: pets is required']);
    expect((await json({ kind: 'dog', pets: { name: 'a', barks: true } })).issues).toEqual([
      'pets: pets must be a list',
    ]);
  });

  test('a subclass that a transform has made', async () => {
    class Home {
      @ValidateNested() @Transform(({ value }) => plainToInstance(Cat, value)) pet!: Pet;
    }
    expect((await (await echo(Home)).json({ pet: { name: 'a' } })).issues).toEqual(['pet.lives: lives is required']);
  });

  test('a promised value', async () => {
    class Later {
      @ValidatePromise() @Min(1) @Transform(async ({ value }) => value) count!: Promise<number>;
    }
    const { json } = await echo(Later);
    expect(await (await json({ count: 2 })).value.count).toBe(2);
    expect((await json({ count: 0 })).issues).toEqual(['count: count must not be less than 1']);
  });
});
