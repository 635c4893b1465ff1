import { Expose, Type } from 'class-transformer';
import * as v from 'class-validator';
import { Controller, Get, Query } from 'tramline';
import * as valibot from 'valibot';
import { z } from 'zod';
import { serve } from '../support/serve';
import { echo } from './echo';

class Line {
  @v.IsString() sku!: string;
  @v.IsOptional() @v.IsString({ each: true }) tags?: string[];
  @v.IsOptional() @v.ValidateNested() @Type(() => Line) part?: Line;
}
class Order {
  @v.IsOptional() @v.ValidateNested() line?: Line;
  @v.IsOptional() @v.ValidateNested() @Type(() => Line) lines?: Line[];
}
const ZodLine = z.object({ sku: z.string(), tags: z.array(z.string()).optional() }).meta({ id: 'Line' });
const ValibotLine = valibot.object({ sku: valibot.string(), tags: valibot.optional(valibot.array(valibot.string())) });

test.each([
  ['a DTO', Order],
  ['zod', z.object({ line: ZodLine, lines: z.array(ZodLine) })],
  ['valibot', valibot.object({ line: ValibotLine, lines: valibot.array(ValibotLine) })],
])('dots lead into nested values: %s', async (_, type) => {
  const { query, form } = await echo(type, { wholeQuery: true });
  const text = 'line.sku=a&line.tags[]=x&lines[0].sku=b&lines.1.sku=c&lines[1][tags]=y';
  const expected = { line: { sku: 'a', tags: ['x'] }, lines: [{ sku: 'b' }, { sku: 'c', tags: ['y'] }] };
  expect([(await query(text)).value, (await form(text)).value]).toEqual([expected, expected]);
});

test('a named parameter takes them too, beside a DTO that refuses unknown fields', async () => {
  @Controller()
  class Orders {
    @Get('/')
    find(@Query() order: Order, @Query('first') first: Line, @Query('first.note') note: string) {
      return { order, first, note };
    }
  }
  const { http } = await serve({ controllers: [Orders], validation: { unknown: 'reject' } });
  await http.get('/?first.sku=a&first.note=b').expect(200, { order: {}, first: { sku: 'a' }, note: 'b' });
  expect((await (await echo([Line])).query('v[0].sku=a')).value).toEqual([{ sku: 'a' }]);
});

test('a name that has a dot of its own, or that nothing declares, stays whole', async () => {
  class Hook extends Order {
    @Expose({ name: 'hub.mode' }) @v.IsString() mode!: string;
    @Expose({ name: 'line.id' }) @v.IsString() id!: string;
    @v.IsString({ each: true }) labels!: Map<string, string>;
  }
  const { query } = await echo(Hook, { wholeQuery: true });
  const { value } = await query('hub.mode=a&line.id=b&line.sku=c&labels.a.b=d&labels[e.f]=g&utm=1&utm.source=2');
  const labels = new Map(Object.entries({ 'a.b': 'd', 'e.f': 'g' }));
  expect(value).toEqual({ mode: 'a', id: 'b', line: { sku: 'c' }, labels });
  const record = await echo(z.record(z.string(), z.string()), { wholeQuery: true });
  expect((await record.query('a.b=1')).value).toEqual({ 'a.b': '1' });
});

test.each(['line=a&line.sku=b', 'line.sku=a&line[sku]=b', 'line.__proto__=a', `line${'.part'.repeat(500)}.sku=a`])(
  'a name that brackets would not allow is refused: %#',
  async (text) => {
    expect((await (await echo(Order)).form(text)).status).toBe(400);
  },
);
