import { Transform } from 'class-transformer';
import * as v from 'class-validator';
import { PartialType } from 'tramline';
import { z } from 'zod';
import { echo } from './echo';

const isKnown = { name: 'isKnown', validator: { validate: async (value: string) => value === 'ada' } };

class Profile {
  @v.IsOptional() @v.IsEmail() email?: string;
  @v.IsOptional() @Transform(({ value }) => value.trim()) @v.MinLength(2) nick?: string;
  @v.IsOptional() @v.IsUrl({}, { each: true }) links?: string[];
  @v.IsOptional() @v.ValidateBy(isKnown) friend?: string;
  @v.IsOptional() @v.MaxLength(9) bio?: string;
  @v.IsHexColor() color: string = '#fff';
}

test("a blank that an optional field's rules would refuse is absent, and any other is kept", async () => {
  const { value } = await (await echo(Profile)).form('email=&nick=+&links=&friend=&bio=&color=');
  expect(Object.entries(value)).toEqual([
    ['bio', ''],
    ['color', '#fff'],
  ]);
});

test('JSON, and a required field, still have their blank refused', async () => {
  class Signup {
    @v.IsEmail() email!: string;
    @v.IsNotEmpty() name: string = '';
  }
  expect((await (await echo(Profile)).json({ email: '', friend: '' })).issues).toHaveLength(2);
  expect((await (await echo(Signup)).form('email=&name=')).issues).toEqual([
    'email: email must be an email',
    'name: name should not be empty',
  ]);
  expect((await (await echo(PartialType(Signup))).form('email=')).value).toEqual({});
});

test('the same holds for a schema', async () => {
  const schema = z.object({
    email: z.email().optional(),
    nick: z.string().min(2).optional(),
    code: z.string().regex(/^\d+$/).optional(),
    bio: z.string().optional(),
  });
  expect((await (await echo(schema)).form('email=&nick=&code=&bio=')).value).toEqual({ bio: '' });
});
