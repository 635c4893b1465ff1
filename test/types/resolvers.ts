import { Int, oneOf, ResolveParam, Uuid, type ParamResolver, type Pipe } from 'tramline';
import { z } from 'zod';

enum Size {
  Small = 's',
}
declare class Csv implements Pipe<string, string[]> {
  transform(value: string): Promise<string[]>;
}
declare class FindUser implements ParamResolver<number> {
  resolve(id: number): object;
}

ResolveParam('id', (text) => text.toUpperCase());
ResolveParam('id', (id) => id.toFixed(), Int);
ResolveParam('id', (id) => id.toFixed(), Number);
ResolveParam('id', (id) => id.toUpperCase(), Uuid);
ResolveParam('id', (day) => day.getTime(), Date);
ResolveParam('id', (size) => size satisfies Size, oneOf(Size));
ResolveParam('id', (order) => order satisfies 'asc' | 'desc', oneOf(['asc', 'desc']));
ResolveParam('id', (id) => id.toFixed(), z.coerce.number());
ResolveParam('id', (names) => names.join(), Csv);
ResolveParam('id', FindUser, Int);
// @ts-expect-error The resolver is given a number.
ResolveParam('id', (id: string) => id, Int);
