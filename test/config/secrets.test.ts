import { Transform } from 'class-transformer';
import { IsInt, IsString, IsUrl, Max, MinLength } from 'class-validator';
import { inspect } from 'node:util';
import { createApp, token } from 'tramline';
import { config } from 'tramline/config';
import * as v from 'valibot';
import { z } from 'zod';

class Echo {
  @IsUrl({}, { message: '$value is no URL' }) KEY: string;
}
class Shouting {
  @Transform(({ value }) => value.toUpperCase()) @MinLength(500, { message: 'got $value' }) KEY: string;
}
class Parts {
  @IsUrl({}, { message: ({ value }) => `bad password ${value.split(':')[1]}` }) KEY: string;
}
class Converted {
  @IsInt() @Max(5, { message: 'got $value' }) KEY: number;
}
class Throwing {
  @Transform(({ value }) => JSON.parse(value)) @IsString() KEY: string;
}
const refusal = (text: (all: Record<string, string>) => string, path: string[]) =>
  z
    .object({ KEY: z.string(), OTHER: z.string() })
    .superRefine((all, ctx) => ctx.addIssue({ code: 'custom', message: text(all), path }));

test.each<[string, any, string, string]>([
  ['$value', Echo, 'hunter2', 'hunter2'],
  ['a short value', Echo, 'zq', 'zq'],
  ['a value of signs', Echo, '%^&', '%^&'],
  ['a value that the message cuts short', Echo, 'hunter2'.repeat(40), 'hunter2'],
  ['a changed value', Shouting, 'hunter2', 'hunter2'],
  ['a part of a value', Parts, 'me:zq7:x y', 'zq7'],
  ['a converted value', Converted, '+04711', '4711'],
  ['a transform that throws', Throwing, 'hunter2', 'hunter2'],
  ['valibot', v.object({ KEY: v.picklist(['a']) }), 'hunter2', 'hunter2'],
  ['an escaped value', refusal(({ KEY }) => JSON.stringify(KEY), ['KEY']), 'ab"cd\nzq', 'zq'],
  ['a schema that throws', z.object({ KEY: z.string().transform((text) => new URL(text)) }), 'hunter2', 'hunter2'],
  ['a rule about the whole', refusal(({ KEY }) => `bad ${KEY}`, []), 'zq7', 'zq7'],
  ["another variable's rule", refusal(({ KEY }) => `not ${KEY}`, ['OTHER']), 'hunter2-hunter2', 'hunter2'],
])('no value is shown through %s', async (_, type, KEY, secret) => {
  const plugins = [config(type, { provide: token('Env'), env: { KEY, OTHER: 'x' } })];
  const error = await createApp({ plugins }).catch((thrown) => thrown);
  expect(error.problems).toMatchObject([{ code: 'BAD_VARIABLE' }]);
  expect(error.cause).toBeUndefined();
  expect(inspect([error.message, error.problems]).toLowerCase()).not.toContain(secret);
});
