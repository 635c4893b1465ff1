import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { Allow, IsOptional } from 'class-validator';
import { PartialType } from 'tramline';
import { echo } from './echo';

class Account {
  @Expose({ name: 'in_name', toClassOnly: true }) @IsOptional() a?: string;
  @Expose({ name: 'out_name', toPlainOnly: true }) @IsOptional() b?: string;
  @Expose({ groups: ['staff'], toPlainOnly: true }) @IsOptional() c?: string;
  @Exclude({ toPlainOnly: true }) @IsOptional() d?: string;
  @Exclude({ toClassOnly: true }) @IsOptional() e?: string;
  @Transform(() => 'out', { toPlainOnly: true }) @Transform(() => 'in', { toClassOnly: true }) @IsOptional() f?: string;
}
const SENT = { in_name: 'a', b: 'b', out_name: 'x', c: 'c', d: 'd', e: 'e', f: 'f' };
const TAKEN = { a: 'a', b: 'b', c: 'c', d: 'd', f: 'in' };

test('only the options for input bear on input', async () => {
  class Renamed extends Account {
    @Expose({ name: 'other', toPlainOnly: true }) declare a?: string;
  }
  for (const type of [Account, Renamed, PartialType(Renamed)]) {
    expect((await (await echo(type)).json(SENT)).value).toEqual(TAKEN);
  }
});

test('they hold in a value that is taken unchecked', async () => {
  class Holder {
    @Allow() @Type(() => Account) accounts!: Account[];
  }
  const { value } = await (await echo(Holder)).json({ accounts: [{ ...SENT, out_name: undefined, more: 1 }] });
  expect(value.accounts).toEqual([{ ...TAKEN, more: 1 }]);
  expect(value.accounts[0]).toBeInstanceOf(Account);
});

test.each([
  [{ toPlainOnly: true }, { name: 'a', note: 'b' }],
  [{ toClassOnly: true }, { name: 'a' }],
])("a class's @Exclude(%j) has a direction too", async (options, taken) => {
  @Exclude(options)
  class User {
    @Expose() @IsOptional() name?: string;
    @IsOptional() note?: string;
    hash = undefined;
  }
  expect((await (await echo(User)).json({ name: 'a', note: 'b', hash: 'c' })).value).toEqual(taken);
});
