import { Expose, Type } from 'class-transformer';
import * as v from 'class-validator';
import { Body, Controller, Int, Post, Query, ValidationError, type Context } from 'tramline';
import { z } from 'zod';
import { serve } from '../support/serve';
import { echo } from './echo';

test('a missing field, a bad date and a repeated name are called what they are', async () => {
  class Search {
    @Expose({ name: 'q' }) @v.IsString() @v.Length(1, 5) text!: string;
    @v.IsDate() @v.MinDate(new Date(0)) since!: Date;
    @v.IsDate({ each: true }) @Type(() => Date) days!: Date[];
    @v.IsBoolean() open!: boolean;
  }
  const { query } = await echo(Search, { wholeQuery: true });
  expect((await query('since=soon&days=2024-01-02&days=x&open=1&open=0')).issues).toEqual([
    'q: q is required',
    'since: since must be an ISO 8601 date',
    'days[1]: each value in days must be an ISO 8601 date',
    'open: open must be true or false, not a list',
  ]);
});

test("the user's own message stays", async () => {
  class Search {
    @v.IsString({ message: 'Say what to find' }) q!: string;
    @v.IsDate({ message: 'Pick a day' }) since!: Date;
  }
  expect((await (await echo(Search)).json({ since: 'x' })).issues).toEqual([
    'q: Say what to find',
    'since: Pick a day',
  ]);
});

test.each([
  ['2024-01-02 03:04:05', '2024-01-02T03:04:05.000Z'],
  ['2024-01-02 03:04:05.123456+02:00', '2024-01-02T01:04:05.123Z'],
])('a date may have a space before its time: %s', async (text, iso) => {
  const { json, query } = await echo(Date);
  expect((await json(text)).value).toEqual(new Date(iso));
  expect((await query(`v=${encodeURIComponent(text)}`)).value).toEqual(new Date(iso));
});

test("a filter can read each issue's rule and context, and no answer shows them", async () => {
  class Signup {
    @v.IsEmail({}, { context: { code: 7 } }) email!: string;
    @v.IsString() name!: string;
    @v.ValidateBy({ name: 'isFree', validator: { validate: async () => false } }) handle!: string;
  }
  @Controller()
  class Signups {
    @Post('/')
    create(@Body() _signup: Signup, @Query('n', Int) _n: number, @Query('s', z.string().min(3)) _s: string) {}
  }
  let issues: ValidationError['errors'] = [];
  const watch = (_: Context, next: () => Promise<unknown>) =>
    next().catch((error: ValidationError) => (issues = error.errors));
  const { http } = await serve({ controllers: [Signups], interceptors: [watch] });
  const { body } = await http.post('/?n=x&s=a').send({ email: 'x', handle: 'a' });
  expect(issues.map(({ rule }) => rule)).toEqual(['isEmail', 'required', 'isFree', 'isInt', 'too_small']);
  expect(issues[0]!.context).toEqual({ code: 7 });
  expect(new Set(body.flatMap(Object.keys))).toEqual(new Set(['in', 'path', 'message']));
});
