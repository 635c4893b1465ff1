import * as nest from '@nestjs/common';
import { Body, Controller, Get, Post, Query } from 'tramline';
import type { z } from 'zod';
import { bootProblems } from '../support/serve';
import { echo } from './echo';

test.each<[string, unknown[]]>([
  ['Int', [nest.ParseIntPipe]],
  ['Int', [new nest.ParseIntPipe({ optional: true })]],
  ['Number', [nest.ParseFloatPipe]],
  ['Boolean', [nest.ParseBoolPipe]],
  ['Date', [new nest.ParseDatePipe()]],
  ['Uuid', [nest.ParseUUIDPipe]],
  ['oneOf', [new nest.ParseEnumPipe({ a: 'a' })]],
  ['[Int]', [[nest.ParseArrayPipe]]],
  ['default value', [Number, new nest.DefaultValuePipe(1)]],
  ['groups', [new nest.ValidationPipe()]],
])("one of Nest's pipes is answered with %s", async (name, given) => {
  @Controller()
  class Old {
    @Get('/') find(@Query('v', ...(given as [])) _value: string) {}
  }
  expect(await bootProblems({ controllers: [Old] })).toMatchObject([
    { code: 'NEST_PIPE', fix: expect.stringContaining(name) },
  ]);
});

test("a pipe of the user's own may have the same name", async () => {
  class ParseIntPipe {
    transform(text: string) {
      return parseInt(text);
    }
  }
  expect((await (await echo(ParseIntPipe)).query('v=7x')).value).toBe(7);
});

test('a body whose type is inferred from a schema is told to give the schema', async () => {
  type Note = z.infer<z.ZodObject<{ text: z.ZodString }>>;
  @Controller()
  class Notes {
    @Post('/') create(@Body() _note: Note) {}
  }
  expect(await bootProblems({ controllers: [Notes] })).toMatchObject([
    { code: 'ERASED_TYPE', fix: expect.stringContaining('@Body(TheSchema)') },
  ]);
});
