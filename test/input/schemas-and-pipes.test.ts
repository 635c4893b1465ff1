import { Context, Controller, Get, Injectable, NotFoundError, Query, ValidationError, type Pipe } from 'tramline';
import * as valibot from 'valibot';
import { z } from 'zod';
import { serve } from '../support/serve';
import { echo, issuesOf } from './echo';

const SCHEMAS = {
  zod: z.object({ lines: z.array(z.object({ sku: z.string().trim() })), size: z.number().default(1) }),
  valibot: valibot.object({
    lines: valibot.array(valibot.object({ sku: valibot.pipe(valibot.string(), valibot.trim()) })),
    size: valibot.optional(valibot.number(), 1),
  }),
};

test.each(Object.entries(SCHEMAS))("the handler gets a %s schema's output", async (_, schema) => {
  const { json, query, form } = await echo(schema, { wholeQuery: true });
  const expected = { lines: [{ sku: 'a' }], size: 1 };
  expect((await json({ lines: [{ sku: ' a ' }], extra: 1 })).value).toEqual(expected);
  expect((await query('lines[0][sku]=a')).value).toEqual(expected);
  expect((await form('lines[0][sku]=a')).value).toEqual(expected);
  expect((await json({ lines: [{ sku: 'a' }, { sku: 5 }] })).issues).toEqual([
    expect.stringMatching(/^lines\[1\]\.sku: \w/),
  ]);
  expect((await json({ lines: Array(500).fill({}) })).issues).toHaveLength(100);
});

test('a schema may be async, and the element of a list', async () => {
  const { json } = await echo([z.object({ name: z.string().refine(async (name) => name !== 'ada', 'taken') })]);
  expect((await json([{ name: 'bob' }])).value).toEqual([{ name: 'bob' }]);
  expect((await json([{ name: 'bob' }, { name: 'ada' }])).issues).toEqual(['[1].name: taken']);
});

test("a named value is optional, and takes its schema's default", async () => {
  const plain = await echo(z.coerce.number().min(1));
  expect((await plain.query('v=2')).value).toBe(2);
  expect(await plain.query('v=')).toEqual({ status: 204, value: undefined });
  expect((await plain.query('v=0')).issues).toEqual([expect.stringMatching(/^v: /)]);
  expect((await (await echo(z.coerce.number().default(20))).query('')).value).toBe(20);
});

@Injectable()
class Users {
  find = async (name: string) => (name === 'ada' ? { name } : undefined);
}

@Injectable()
class ToUser implements Pipe<string> {
  constructor(private readonly users: Users) {}

  async transform(name: string, ctx: Context) {
    const user = await this.users.find(name);
    if (!user) throw new NotFoundError();
    return { ...user, by: ctx.req.method };
  }
}

test('a pipe is injected and awaited, and not called for an absent value', async () => {
  const [one, many] = [await echo(ToUser), await echo([ToUser])];
  const ada = { name: 'ada', by: 'GET' };
  expect((await one.query('v=ada')).value).toEqual(ada);
  expect((await one.query('v=bob')).status).toBe(404);
  expect(await one.query('')).toEqual({ status: 204, value: undefined });
  expect((await many.query('v=ada&v=ada')).value).toEqual([ada, ada]);
  expect((await many.query('v=bob&v=ada&v=eve')).status).toBe(404);
});

test("a pipe's ValidationError joins the other issues", async () => {
  class Never implements Pipe {
    transform() {
      throw new ValidationError([{ in: 'query', path: 'a', message: 'never' }]);
    }
  }
  @Controller()
  class Both {
    @Get('/')
    both(@Query('a', Never) _a: unknown, @Query('b') _b: number) {}
  }
  const { http } = await serve({ controllers: [Both] });
  expect(issuesOf((await http.get('/?a=1&b=x')).body)).toEqual(['b: b must be a number', 'a: never']);
});
