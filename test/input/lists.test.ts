import { Type } from 'class-transformer';
import { IsInt, IsOptional, IsString, Min, ValidateNested } from 'class-validator';
import { Controller, Get, Int, Query } from 'tramline';
import { serve } from '../support/serve';
import { echo } from './echo';

class Line {
  @IsString() sku!: string;
  @IsInt() @Min(1) quantity!: number;
}

class Search {
  @IsOptional() @ValidateNested() first?: Line;
  @IsOptional() @ValidateNested({ each: true }) @Type(() => Line) lines?: Line[];
  @IsOptional() @IsInt({ each: true }) ids?: number[];
}

test('a list is a list at any length', async () => {
  const { query } = await echo([String]);
  const many = Array.from({ length: 25 }, (_, index) => `t${index}`);
  expect((await query('v=a')).value).toEqual(['a']);
  expect((await query(many.map((tag) => `v=${tag}`).join('&'))).value).toEqual(many);
  expect((await query(many.map((tag, index) => `v[${index}]=${tag}`).join('&'))).value).toEqual(many);
  expect((await query('v[]=a&v[]=b')).value).toEqual(['a', 'b']);
  expect((await query('v%5B%5D=a,b')).value).toEqual(['a,b']);
  expect(await query('other=a')).toEqual({ status: 204, value: undefined });
});

test('elements are converted, blanks left out, and faults named by index', async () => {
  const { query } = await echo([Int]);
  expect((await query('v=1&v=&v=3')).value).toEqual([1, 3]);
  expect(await query('v=')).toEqual({ status: 204, value: undefined });
  expect((await query('v=1&v=x')).issues).toEqual(['v[1]: each value in v must be an integer']);
  expect((await query('v[a]=1')).issues).toEqual(['v: v must be a list']);
});

test('indexes give the order, and never the size', async () => {
  const { query } = await echo([Int]);
  expect((await query('v[999999999]=3&v[7]=2&v[0]=1')).value).toEqual([1, 2, 3]);
});

test('a body may be a list of DTOs', async () => {
  const { json } = await echo([Line]);
  const line = { sku: 'a', quantity: 1 };
  expect((await json([line])).value[0]).toBeInstanceOf(Line);
  expect((await json([])).value).toEqual([]);
  expect((await json([line, { ...line, quantity: 0 }])).issues).toEqual([
    '[1].quantity: quantity must not be less than 1',
  ]);
  expect((await json(line)).issues).toEqual([': the body must be a list']);
  expect((await json([[line], null])).issues).toEqual([
    '[0]: each value in the body must be an object, not a list',
    '[1]: each value in the body must be an object',
  ]);
});

test.each(['query', 'form'] as const)('brackets in a %s fill nested DTOs', async (kind) => {
  const send = (await echo(Search, { wholeQuery: true }))[kind];
  const lines = [
    { sku: 'a', quantity: 1 },
    { sku: 'b', quantity: 2 },
  ];
  const { value } = await send('first[sku]=a&first[quantity]=1&ids=5');
  expect(value).toEqual({ first: lines[0], ids: [5] });
  expect(value.first).toBeInstanceOf(Line);
  expect((await send('lines[0][sku]=a&lines[0][quantity]=1&lines[1][sku]=b&lines[1][quantity]=2')).value).toEqual({
    lines,
  });
  expect((await send('lines[][sku]=a&lines[][quantity]=1&lines[][sku]=b&lines[][quantity]=2')).value).toEqual({
    lines,
  });
  expect((await send('lines[sku]=a&lines[quantity]=1')).issues).toEqual(['lines: lines must be a list']);
  expect((await send('first=1&first[sku]=a')).status).toBe(400);
  expect((await send('first[__proto__][sku]=a')).status).toBe(400);
});

test('nesting is held to limits.depth', async () => {
  const { query, form } = await echo(Search, { wholeQuery: true, limits: { depth: 3 } });
  expect((await query('a[b][c]=1')).status).toBe(204);
  expect((await query('a[b][c][d]=1')).status).toBe(400);
  expect((await form('a[b][c][d]=1')).status).toBe(400);
});

test('a name may have brackets of its own, and req.query stays flat', async () => {
  @Controller()
  class Pages {
    @Get('/')
    list(@Query('page[size]') size: number, @Query('filter[tag]', [String]) tags: string[], @Query('line') line: Line) {
      return { size, tags, line };
    }
  }
  let flat: object = {};
  const { http } = await serve({ controllers: [Pages], finalizers: [(ctx) => void (flat = { ...ctx.query })] });
  await http
    .get('/?page[size]=5&filter[tag][]=a&line[sku]=s&line[quantity]=2')
    .expect(200, { size: 5, tags: ['a'], line: { sku: 's', quantity: 2 } });
  expect(Object.keys(flat)).toEqual(['page[size]', 'filter[tag][]', 'line[sku]', 'line[quantity]']);
});
