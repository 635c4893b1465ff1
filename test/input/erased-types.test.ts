import { Exclude, Type } from 'class-transformer';
import * as v from 'class-validator';
import { Body, Controller, Get, Param, PartialType, Post, UploadedFiles } from 'tramline';
import { bootProblems } from '../support/serve';
import { echo } from './echo';

class Line {
  @v.IsString() sku!: string;
}

test('a false @ValidateIf leaves a type that comes from the rules in force', async () => {
  class Company {
    @v.ValidateIf(() => false) @v.IsString({ each: true }) tags?: string[];
    @v.ValidateIf(() => false) @v.IsIBAN() iban?: string | null;
  }
  const { json } = await echo(Company);
  expect((await json({ tags: { $ne: null }, iban: { $ne: null } })).issues).toHaveLength(2);
  expect((await json({ tags: ['a'], iban: 'any' })).status).toBe(204);
});

test('a default tells the type, in a PartialType too', async () => {
  class Filter {
    @v.IsOptional() flag = false;
    @v.ValidateNested() @Type(() => Line) lines = [] as Line[];
  }
  for (const type of [Filter, PartialType(Filter)]) {
    const { form } = await echo(type);
    expect((await form('flag=false&lines[0][sku]=a')).value).toEqual({ flag: false, lines: [{ sku: 'a' }] });
  }
});

test('an unsettled type or shape is warned of, or explained in the 400', async () => {
  class Order {
    @v.IsOptional() @v.IsObject() vague?: Line | null;
    @v.IsOptional() @v.IsLatitude() lat?: number | null;
    @v.IsOptional() @v.IsObject() @v.ValidateNested({ each: true }) @Type(() => Line) one?: Line | null;
    @v.IsOptional() @v.ValidateNested() @Type(() => Line) lines?: Line[] | null;
    @v.IsOptional() @v.IsString({ each: true }) to?: string | string[];
  }
  const { json, logs } = await echo(Order);
  expect(logs.filter(({ level }) => level === 'warn').map((line) => JSON.stringify(line))).toEqual([
    expect.stringMatching(/UNCHECKED_FIELD.*Order\.vague/),
    expect.stringMatching(/UNCHECKED_FIELD.*Order\.lat/),
    expect.stringMatching(/UNCLEAR_SHAPE.*Order\.one/),
  ]);
  expect((await json({ one: { sku: 'a' }, lines: [], to: 'a' })).issues).toEqual([
    expect.stringMatching(/^lines: .*@IsArray/),
    expect.stringMatching(/^to: .*@Transform/),
  ]);
});

test('what could never work stops the boot, with its fix', async () => {
  class ObjectId {}
  class Account {
    @Exclude() @v.IsString() password!: string;
    @v.IsMongoId() id!: ObjectId;
  }
  @Controller()
  class Accounts {
    // A class that came by `import type` is recorded as Function too.
    @Get('/:id') one(@Param() _ids: () => void) {}
    @Post('/a') add(@Body() _account: Account) {}
    @Post('/b') upload(@UploadedFiles('f', { types: ['png'] }) _files: unknown) {}
  }
  expect(await bootProblems({ controllers: [Accounts] })).toMatchObject([
    { code: 'ERASED_TYPE' },
    { code: 'REQUIRED_FIELD_EXCLUDED', fix: expect.stringContaining('toPlainOnly') },
    { code: 'NESTED_NOT_VALIDATED', fix: expect.stringContaining('@Transform') },
    { code: 'BAD_PARAMETER', message: expect.stringContaining('png') },
  ]);
});
