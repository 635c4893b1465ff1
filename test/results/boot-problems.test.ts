import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { applyDecorators, Controller, Get, Returns, route } from 'tramline';
import { z } from 'zod';
import { boot, bootProblems } from '../support/serve';
import { appOf, list, object } from './declaring';

class Item {
  id!: number;
  @Expose({ groups: ['admin'] }) cost!: number;
}
class Erased {
  declare id: number;
}
class Holder {
  @Type(() => Erased) parts!: Erased[];
}
class OnlyHidden {
  declare id: number;
  @Exclude() declare hash: string;
}
const throwing = () => {
  throw new ReferenceError('Late is not defined');
};
const endless = (): unknown => endless;

test.each<[string, unknown[], string, string]>([
  ['undefined', [undefined], 'BAD_RESULT_TYPE', '() => Type'],
  ['a list of undefined', [[undefined]], 'BAD_RESULT_TYPE', 'import cycle'],
  ['two types in a list', [[Item, Item]], 'BAD_RESULT_TYPE', 'a list has one type'],
  ['Object', [Object], 'BAD_RESULT_TYPE', 'says nothing of the contents'],
  ['Promise', [Promise], 'BAD_RESULT_TYPE', 'says nothing of the contents'],
  ['an instance', [new Item()], 'BAD_RESULT_TYPE', 'neither a class nor a schema'],
  ['an object of schemas', [{ id: z.number() }], 'BAD_RESULT_TYPE', 'z.object'],
  ['a function that throws', [throwing], 'BAD_RESULT_TYPE', 'Late is not defined'],
  ['a function that returns itself', [endless], 'BAD_RESULT_TYPE', 'endless'],
  ['a class with no known field', [Erased], 'UNSUPPORTED_RESULT', 'tramline types'],
  ['such a class further down', [[Holder]], 'UNSUPPORTED_RESULT', 'result[].parts[] (class Erased)'],
  ['a class whose only known field is hidden', [OnlyHidden], 'UNSUPPORTED_RESULT', 'leaves out fields'],
  ['an unknown option', [Item, { group: ['admin'] }], 'UNKNOWN_OPTION', 'Did you mean groups?'],
  ['a group that is no list', [Item, { groups: 'admin' }], 'BAD_OPTION', 'a list of names'],
  ['groups for a schema', [z.string(), { groups: ['a'] }], 'UNUSABLE_OPTION', 'a schema has no groups'],
])('@Returns with %s stops the boot', async (_, returns, code, words) => {
  const problems = await bootProblems(appOf({ returns: returns as never }));
  expect(problems).toMatchObject([{ code, where: 'Results.get', position: expect.stringContaining('declaring.ts') }]);
  expect(`${problems[0].message} ${problems[0].fix}`).toContain(words);
});

test('so does a `returns` that is undefined', async () => {
  const problems = await bootProblems({ controllers: [route('GET', '/', () => {}, { returns: undefined })] });
  expect(problems).toMatchObject([{ code: 'BAD_RESULT_TYPE', where: 'route(GET /)' }]);
});

test('so does @Returns twice, or on a class', async () => {
  @Controller()
  @applyDecorators(Returns(Item))
  class Twice {
    @Get() @Returns(Item) @Returns([Item]) get() {}
  }
  expect(await bootProblems({ controllers: [Twice] })).toMatchObject([
    { code: 'DUPLICATE_RETURNS', where: 'Twice.get' },
    { code: 'MISPLACED_RETURNS', where: 'Twice' },
  ]);
});

describe('a type that cannot be sent', () => {
  const unsupported = {
    kind: 'unsupported',
    reason: 'it is a promise',
    fix: 'Await it.',
    place: 'src/a.ts, Job',
  } as const;

  test('is told with its place and fix', async () => {
    expect(await bootProblems(appOf({ type: list(object({ done: unsupported })) }))).toMatchObject([
      {
        code: 'UNSUPPORTED_RESULT',
        where: 'Results.get',
        message: 'The type of result[].done (src/a.ts, Job) cannot be sent: it is a promise.',
        fix: 'Await it.',
      },
    ]);
  });

  test('is no problem where it is hidden, transformed or overruled', async () => {
    class Job {
      @Exclude() a: unknown;
      @Transform(() => 1) b: unknown;
    }
    for (const declared of [
      { type: object({ a: unsupported, b: unsupported }, { class: Job }) },
      { type: unsupported, returns: [Item] },
    ]) {
      await expect(boot(appOf(declared as never))).resolves.toMatchObject({ logs: [] });
    }
  });
});

test('a misspelt group is a warning, and so is a class that seems to have more fields', async () => {
  class Partly extends OnlyHidden {
    active = true;
  }
  const warnings = async (returns: unknown[]) =>
    JSON.stringify((await boot(appOf({ returns: returns as never }))).logs);
  expect(await warnings([Item, { groups: ['admn'] }])).toMatch(/UNKNOWN_RESULT_GROUP.*Did you mean \\"admin/);
  expect(await warnings([Partly])).toMatch(/RESULT_FIELDS_UNSEEN.*Only these are sent: active/);
});
