import { Type } from 'class-transformer';
import { Allow, IsEmail, IsInt, IsOptional, IsString, Length, ValidateNested } from 'class-validator';
import fc from 'fast-check';
import { echo } from './echo';

class Node {
  @IsOptional() @Length(1, 5) @IsEmail() a?: string;
  @IsOptional() @IsInt({ each: true }) b?: number[];
  @IsOptional() @ValidateNested() @Type(() => Node) c?: Node[];
  @IsOptional() @ValidateNested() @Type(() => Node) d?: Map<string, Node>;
  @IsOptional() @IsString({ each: true }) e?: Set<string>;
  @Allow() f?: Date;
}

const SAMPLES = { seed: 3, numRuns: 150 };
const key = fc.constantFrom(...'abcdef', '0', '1', '', 'constructor', 'prototype', 'then', 'length', '__proto__');
const text = fc.constantFrom('', '1', 'x', '2024-01-02', '1e999');

test('any query or JSON gives an instance or a 400, and changes no prototype', async () => {
  const { query, json } = await echo(Node, { wholeQuery: true });
  const field = fc
    .tuple(key, fc.array(key, { maxLength: 3 }), text)
    .map(([name, steps, value]) => `${name}${steps.map((step) => `[${step}]`).join('')}=${value}`);
  const body = fc.dictionary(key, fc.anything({ key, maxDepth: 3, maxKeys: 3 }), { maxKeys: 2 });
  const keysOfPrototypes = () => [Object.prototype, Array.prototype, Node.prototype].map(Reflect.ownKeys);
  const before = keysOfPrototypes();

  const verdicts = [];
  for (const fields of fc.sample(fc.array(field, { maxLength: 3 }), SAMPLES))
    verdicts.push(await query(fields.join('&')));
  for (const value of fc.sample(body, SAMPLES)) verdicts.push(await json(value));

  const kinds = verdicts.map(({ status, value }) => (status === 204 ? Object.getPrototypeOf(value) : status));
  expect(new Set(kinds)).toEqual(new Set([Node.prototype, 400]));
  expect(keysOfPrototypes()).toEqual(before);
});
