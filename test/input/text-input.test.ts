import { Expose, Type } from 'class-transformer';
import * as v from 'class-validator';
import { Controller, Get, Headers, Query } from 'tramline';
import * as valibot from 'valibot';
import { z } from 'zod';
import { serve } from '../support/serve';
import { echo } from './echo';

test("a form's rows are never mixed up, and any number orders them", async () => {
  class Line {
    @v.IsString() sku!: string;
    @v.IsOptional() note?: string;
  }
  class Order {
    @v.ValidateNested() @Type(() => Line) lines!: Line[];
  }
  const { form } = await echo(Order);
  expect((await form('lines[][sku]=a&lines[][sku]=b&lines[][note]=x')).status).toBe(400);
  const { value } = await form('lines[1700000000001][sku]=c&lines[1700000000000][sku]=b&lines[9][sku]=a');
  expect(value.lines).toEqual([{ sku: 'a' }, { sku: 'b' }, { sku: 'c' }]);
});

test('rules about choice and spelling work on converted values', async () => {
  class Search {
    @v.IsBoolean() @v.Equals(true) terms!: boolean;
    @v.IsIn([true, false]) open!: boolean;
    @v.IsIn([1, 2, null]) n!: number | null;
    @v.IsDecimal() price!: number;
    @v.IsPort() port!: number;
    @v.IsNumberString() id!: bigint;
    @v.Matches(/^\d{4}-\d\d-\d\d$/) day!: Date;
  }
  const { form } = await echo(Search);
  const common = 'terms=on&open=0&n=2&price=1.5&id=7';
  expect((await form(`${common}&port=80&day=2024-02-29`)).value).toEqual({
    terms: true,
    open: false,
    n: 2,
    price: 1.5,
    port: 80,
    id: 7n,
    day: new Date('2024-02-29'),
  });
  expect((await form(`${common}&port=70000&day=2024-02-29T10:00Z`)).issues).toHaveLength(2);
});

test('a puzzling refusal is explained', async () => {
  expect((await (await echo(Date)).query('v=2024-02-29T10:00+02:00')).issues![0]).toContain('%2B');
  expect((await (await echo(BigInt)).json(5)).issues![0]).toContain('JSON has no bigint');
});

test('headers are named in any case, and have their own lists and dates', async () => {
  class Meta {
    @Expose({ name: 'X-Ids' }) @v.IsInt({ each: true }) ids!: number[];
  }
  @Controller()
  class Cached {
    @Get('/')
    get(@Headers() { ids }: Meta, @Headers('if-modified-since') since: Date) {
      return { ids, since };
    }
  }
  const { http } = await serve({ controllers: [Cached] });
  await http
    .get('/')
    .set({ 'x-ids': '1, 2', 'if-modified-since': 'Sun, 06 Nov 1994 08:49:37 GMT' })
    .expect(200, { ids: [1, 2], since: '1994-11-06T08:49:37.000Z' });
});

const commaSeparated = z.preprocess((text) => (text as string).split(','), z.array(z.string()));

test.each([
  [z.coerce.string(), undefined],
  [z.coerce.boolean(), undefined],
  [commaSeparated, undefined],
  [valibot.pipe(valibot.unknown(), valibot.transform(Number)), undefined],
  [z.string().default('7').transform(Number), 7],
  [valibot.pipe(valibot.optional(valibot.string(), '7'), valibot.transform(Number)), 7],
])("only a schema's default fills an absent value: %#", async (schema, value) => {
  expect(await (await echo(schema)).query('')).toEqual({ status: 204, value });
});

test('a schema of the whole query gets it as a DTO does', async () => {
  const Filter = z.strictObject({
    limit: z.coerce.number().default(20),
    note: z.string(),
    tags: z.array(z.string()).optional(),
    ids: commaSeparated.optional(),
  });
  @Controller()
  class Search {
    @Get('/')
    get(@Query(Filter) filter: object, @Query('page') page: number) {
      return { ...filter, page };
    }
  }
  const { http } = await serve({ controllers: [Search] });
  await http
    .get('/?limit=&note=&tags=a&ids=1,2&page=2')
    .expect(200, { limit: 20, note: '', tags: ['a'], ids: ['1', '2'], page: 2 });
});
