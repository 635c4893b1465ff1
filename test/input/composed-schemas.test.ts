import * as valibot from 'valibot';
import { z } from 'zod';
import { echo } from './echo';

const tags = z.array(z.string());
const Tagged = z.object({ kind: z.literal('many'), tags });
const Tree = z.object({
  kind: z.string(),
  tags,
  get child() {
    return Tree.optional();
  },
});

test.each([
  ['an id', Tagged.meta({ id: 'Tagged' })],
  ['an id on the list', z.object({ kind: z.string(), tags: tags.meta({ id: 'a/b' }).optional() })],
  [
    'a discriminated union',
    z.discriminatedUnion('kind', [z.object({ kind: z.literal('one'), tags: z.string() }), Tagged]),
  ],
  ['a union', z.union([z.object({ other: z.string() }), Tagged])],
  ['an intersection', z.object({ kind: z.string() }).and(z.object({ tags }))],
  ['lazy', z.lazy(() => Tagged)],
  ['recursion', Tree],
  ['a nullable list', z.object({ kind: z.string(), tags: tags.nullable().readonly() })],
  ['a tuple', z.object({ kind: z.string(), tags: z.tuple([z.string()]) })],
  ['other keys', z.object({ kind: z.string() }).catchall(tags)],
  ['valibot', valibot.object({ kind: valibot.string(), tags: valibot.optional(valibot.array(valibot.string())) })],
])('one value is a list of one under %s', async (_, schema) => {
  const { query } = await echo(schema, { wholeQuery: true });
  expect((await query('kind=many&tags=a')).value).toEqual({ kind: 'many', tags: ['a'] });
});

test('the variant that the tag names decides, and a schema that holds itself is followed', async () => {
  const union = z.discriminatedUnion('kind', [Tagged, z.object({ kind: z.literal('one'), tags: z.string() })]);
  expect((await (await echo(union)).form('kind=one&tags=a')).value).toEqual({ kind: 'one', tags: 'a' });
  const { value } = await (await echo(Tree)).form('kind=a&tags=b&child.kind=c&child.tags=d');
  expect(value.child).toEqual({ kind: 'c', tags: ['d'] });
});
