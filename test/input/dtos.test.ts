import { Type } from 'class-transformer';
import {
  Allow,
  IsArray,
  IsBoolean,
  IsDateString,
  IsEmail,
  IsEnum,
  IsInt,
  IsNumber,
  IsNumberString,
  IsOptional,
  IsString,
  Length,
  MaxLength,
  Min,
  ValidateIf,
  ValidateNested,
} from 'class-validator';
import { Controller, Get, Query } from 'tramline';
import { serve } from '../support/serve';
import { echo } from './echo';

class Address {
  @IsString() city!: string;
}

class Post {
  @IsString() title!: string;
  @IsOptional() note?: string;
  @IsInt() stars: number = 3;
}

test('the handler gets an instance with defaults, without unknown or unsent keys', async () => {
  const { value } = await (await echo(Post)).json({ title: 'a', admin: true, constructor: 'x' });
  expect(value).toBeInstanceOf(Post);
  expect(Object.entries(value)).toEqual([
    ['title', 'a'],
    ['stars', 3],
  ]);
});

test('private state and bound functions survive the removal of unsent keys', async () => {
  class Secretive {
    #calls = 0;
    @IsOptional() note?: string;
    call() {
      return ++this.#calls;
    }
  }
  class Bound {
    @IsOptional() note?: string;
    read = () => this.note;
  }
  const secretive = (await (await echo(Secretive)).json({})).value;
  expect([Object.keys(secretive), secretive.call()]).toEqual([[], 1]);
  const bound = (await (await echo(Bound)).json({})).value;
  bound.note = 'later';
  expect(bound.read()).toBe('later');
});

test('the declared type is enforced, whether or not a rule says so', async () => {
  const { json } = await echo(Post);
  expect((await json([{}])).issues).toEqual([': the body must be an object, not a list']);
  expect((await json(null)).issues).toEqual([': the body must be an object']);
  expect((await json({ title: 5 })).issues).toEqual(['title: title must be a string']);
  expect((await json({ title: 'a', note: { $ne: null } })).issues).toEqual(['note: note must be a string']);
  expect((await json({ title: 'a', stars: '3' })).issues).toEqual(['stars: stars must be an integer number']);
  expect((await json({ title: 'a', note: null })).value).toEqual({ title: 'a', note: null, stars: 3 });
});

test('text is converted by the declared type, @Type or the rules', async () => {
  enum Size {
    Small,
    Large,
  }
  class Filter {
    @IsOptional() @IsBoolean() open?: boolean;
    @IsInt() @Min(1) limit = 20;
    @IsOptional() @Type(() => Date) since?: Date | null;
    @IsOptional() @IsEnum(Size) size?: Size;
    @IsOptional() @IsEnum({ Up: 'up' }) order?: string;
    @IsOptional() @IsString() q?: string;
  }
  const { query, json } = await echo(Filter, { wholeQuery: true });
  const since = new Date('2024-01-02');
  expect((await query('open=off&limit=5&since=2024-01-02&size=1&q=7')).value).toEqual({
    open: false,
    limit: 5,
    since,
    size: 1,
    q: '7',
  });
  expect(Object.entries((await query('open=&limit=&since=&size=&order=&q=')).value)).toEqual([
    ['limit', 20],
    ['q', ''],
  ]);
  expect((await query('open=maybe&since=soon&size=Small')).issues).toEqual([
    'open: open must be a boolean value',
    'since: since must be an ISO 8601 date',
    'size: size must be a number',
  ]);
  expect((await json({ since: '2024-01-02' })).value).toEqual({ limit: 20, since });
});

test('rules about spelling still hold for a value that has been converted', async () => {
  class Report {
    @IsDateString() day!: Date;
    @IsNumberString({ no_symbols: true }) page!: number;
  }
  const { query } = await echo(Report, { wholeQuery: true });
  expect((await query('day=2024-01-02&page=2')).value).toEqual({ day: new Date('2024-01-02'), page: 2 });
  expect((await query('day=2024-02-30&page=-2')).issues).toHaveLength(2);
});

test('a nested value is required, and is an object or a list as declared', async () => {
  class Person {
    @ValidateNested() home!: Address;
    @ValidateNested() @Type(() => Address) others!: Address[];
  }
  const { json } = await echo(Person);
  const home = { city: 'Oslo' };
  expect((await json({})).issues).toEqual(['home: home is required', 'others: others is required']);
  expect((await json({ home: [home], others: home })).issues).toEqual([
    'home: home must be an object, not a list',
    'others: others must be a list',
  ]);
  expect((await json({ home: null, others: [[home], {}] })).issues).toEqual([
    'home: nested property home must be either object or array',
    'others[0]: each value in others must be an object, not a list',
    'others[1].city: city is required',
  ]);
});

test('Sets, Maps and lists of lists are built and checked', async () => {
  class Atlas {
    @IsString({ each: true }) tags!: Set<string>;
    @ValidateNested({ each: true }) @Type(() => Address) byName!: Map<string, Address>;
    @IsArray({ each: true }) @Type(() => Number) grid!: number[][];
  }
  const { json } = await echo(Atlas);
  const { value } = await json({ tags: ['a', 'a'], byName: { x: { city: 'Rome' } }, grid: [[1]] });
  expect(value).toEqual({ tags: new Set(['a']), byName: new Map([['x', { city: 'Rome' }]]), grid: [[1]] });
  expect((await json({ tags: 'a', byName: { x: {} }, grid: [['1']] })).issues).toEqual([
    'tags: tags must be a list',
    'byName.x.city: city is required',
    'grid[0][0]: each value in each value in grid must be a number',
  ]);
});

test('a DTO may hold itself, down to limits.depth even if another parser read the body', async () => {
  class Tree {
    @IsString() name!: string;
    @IsOptional() @ValidateNested() @Type(() => Tree) children?: Tree[];
  }
  const { json } = await echo(Tree);
  const tree = { name: 'a', children: [{ name: 'b', children: [{ name: 5 }] }] };
  expect((await json(tree)).issues).toEqual(['children[0].children[0].name: name must be a string']);

  const deep = Array.from({ length: 20_000 }).reduce<object>((child) => ({ name: 'a', children: [child] }), {});
  const swapped = await echo(Tree, { guards: [(ctx) => Boolean((ctx.req.body = deep))] });
  expect((await swapped.json({})).status).toBe(400);
});

test('@ValidateIf switches off the rules, and leaves the types', async () => {
  class Delivery {
    @IsBoolean() ship!: boolean;
    @ValidateIf((delivery) => delivery.ship) @ValidateNested() to?: Address;
    @ValidateIf((_, value) => typeof value === 'string') @Length(2) code?: string | number;
  }
  const { json } = await echo(Delivery);
  expect((await json({ ship: true })).issues).toEqual(['to: to is required']);
  expect((await json({ ship: false, to: {}, code: 7 })).status).toBe(204);
  expect((await json({ ship: false, code: { $ne: null } })).issues).toEqual(['code: code must be a string']);
  expect((await json({ ship: false, to: { city: { $ne: null } } })).issues).toEqual(['to.city: city must be a string']);
});

test('unknown fields can be refused, at any depth', async () => {
  class Person {
    @ValidateNested() home!: Address;
  }
  @Controller()
  class People {
    @Get('/')
    list(@Query() address: Address, @Query('page') page: number) {
      return { ...address, page };
    }
  }
  const validation = { unknown: 'reject' } as const;
  expect((await (await echo(Person, { validation })).json({ home: { city: 'a', zip: 1 }, age: 2 })).issues).toEqual([
    'age: property age should not exist',
    'home.zip: property zip should not exist',
  ]);
  const { http } = await serve({ controllers: [People], validation });
  await http.get('/?city=a&page=2').expect(200, { city: 'a', page: 2 });
  await http.get('/?city=a&other=2').expect(400);
});

test('an answer stays small, whatever is sent', async () => {
  class Short {
    @MaxLength(3, { message: '$value is too long' }) text!: string;
  }
  const { json } = await echo([Short], { validation: { unknown: 'reject' } });
  expect((await json(Array(5000).fill({ text: 'long' }))).issues).toHaveLength(100);
  const { issues } = await json([{ text: "$'".repeat(50_000), ['k'.repeat(100_000)]: 1 }]);
  expect(issues!.map((issue) => issue.length < 300)).toEqual([true, true]);
});

test('input that makes the library throw is a 400', async () => {
  class Odd {
    @IsEmail() email!: string;
    @IsNumber({ maxDecimalPlaces: 2 }) price!: number;
  }
  expect((await (await echo(Odd)).json({ email: '\ud800@example.com', price: 1e-7 })).issues).toHaveLength(2);
});

test('fields may have any name', async () => {
  const name = 'a"]; throw 1; //\n\u2028\\';
  class Odd {
    @IsInt() [name]!: number;
    @Allow() toLocaleString!: any;
  }
  const { value } = await (await echo(Odd)).json({ [name]: 1 });
  expect(Object.entries(value)).toEqual([[name, 1]]);
});

test('a DTO with a method called transform is not taken for a pipe', async () => {
  class Shape {
    @IsInt() sides!: number;
    transform() {}
  }
  expect((await (await echo(Shape)).json({})).status).toBe(400);
});
