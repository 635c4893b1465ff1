import { IsString } from 'class-validator';
import { PartialType, PickType } from 'tramline';
import { echo } from './echo';

class Account {
  #email = 'none';
  #nickname?: string;
  #code = '';

  @IsString() get email() {
    return this.#email;
  }
  set email(text: string) {
    this.#email = text.toLowerCase();
  }

  // This getter also throws on a new Account.
  @IsString() get nickname() {
    return this.#nickname!.trim();
  }
  set nickname(text: string) {
    this.#nickname = text;
  }

  @IsString() get code() {
    return this.readCode();
  }
  set code(text: string) {
    this.writeCode(text);
  }

  readCode() {
    return this.#code;
  }
  writeCode(text: string) {
    this.#code = text.toUpperCase();
  }
}

test.each([
  ['email', 'A@B.C', 'a@b.c'],
  ['nickname', ' ada ', 'ada'],
  ['code', 'x1', 'X1'],
] as const)('a derived DTO keeps the accessor %s, which uses a #private field', async (key, sent, held) => {
  const { json } = await echo(class extends PickType(Account, [key]) {});
  expect((await json({ [key]: sent })).value[key]).toBe(held);
});

test('the default behind such an accessor is kept by PickType and dropped by PartialType', () => {
  expect([new (PickType(Account, ['email']))().email, new (PartialType(Account))().email]).toEqual(['none', undefined]);
});

test('an accessor without a #private field runs on the derived instance', () => {
  class Person {
    first = '';
    set name(text: string) {
      this.first = text.split(' ')[0]!;
    }
  }
  const person = new (PickType(Person, ['first', 'name']))();
  person.name = 'Ada Lovelace';
  expect({ ...person }).toEqual({ first: 'Ada' });
});
