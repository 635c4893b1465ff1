import { Transform } from 'class-transformer';
import * as v from 'class-validator';
import { Body, Controller, Int, Post, Unchecked, type ValueType } from 'tramline';
import * as valibot from 'valibot';
import { z } from 'zod';
import { serve } from '../support/serve';

const BIG = '9007199254740993';

async function post(type: ValueType, text: string) {
  @Controller()
  class Ids {
    @Post('/') take(@Body(type) _body: unknown) {}
  }
  return (await serve({ controllers: [Ids] })).http.post('/').type('json').send(text);
}

class Row {
  @v.IsOptional() @v.IsInt() id?: number;
  @v.IsOptional() amount?: number;
  @v.IsOptional() @v.IsInt({ each: true }) ids?: number[];
  @v.IsOptional() @Transform(({ value }) => BigInt(value)) serial?: bigint;
  @v.Allow() @Transform(({ value }) => value.map(BigInt)) serials?: bigint[];
  @v.Allow() @Transform(({ value }) => value) extra?: unknown;
  @v.IsOptional() note?: string;
}

test.each<[ValueType, string, string]>([
  [Int, BIG, ''],
  [Number, `-${BIG}`, ''],
  [Number, '9'.repeat(30), ''],
  [[Number], `[1,${BIG}]`, '[1]'],
  [Row, `{"id":${BIG}}`, 'id'],
  [Row, `{"note":"\\\\","amount":${BIG}}`, 'amount'],
  [Row, `{"ids":[${BIG}]}`, 'ids[0]'],
  [Row, `{"serial":${BIG}}`, 'serial'],
  [Row, `{"serials":[${BIG}]}`, 'serials'],
  [z.object({ id: z.number() }), `{"id":${BIG}}`, 'id'],
  [z.object({ ids: z.array(z.coerce.bigint()) }), `{"ids":[1,${BIG}]}`, 'ids[1]'],
  [z.any().transform(BigInt), BIG, ''],
  [valibot.object({ id: valibot.number() }), `{"id":${BIG}}`, 'id'],
])('a whole number that JSON has rounded is refused: %#', async (type, text, path) => {
  const { body } = await post(type, text);
  expect(body.errors).toEqual([{ in: 'body', path, message: expect.stringContaining('9007199254740991') }]);
});

test.each<[ValueType, string]>([
  [Row, '{"id":9007199254740991,"amount":1e300}'],
  [Row, '{"amount":1e18,"note":"1000000000000000000"}'],
  [Row, `{"serial":"${BIG}","unknown":${BIG},"extra":[${BIG}]}`],
  [Unchecked, `{"id":${BIG}}`],
  [z.object({ any: z.unknown(), n: z.number() }), `{"any":${BIG},"unknown":${BIG},"n":1e300}`],
])('other large numbers pass: %#', async (type, text) => {
  expect((await post(type, text)).status).toBe(204);
});
