import { tramline } from '../cli/linked-app';
import { files } from './apps/mistakes';
import { readTypes, typedApp, type ReadTypes } from './typed-app';

let read: ReadTypes;
beforeAll(async () => (read = await readTypes(typedApp(files))), 120_000);

it('writes the file over a broken one, in an app with type errors, and fails', () => {
  expect(read).toMatchObject({ status: 1, controllers: ['./a.controller#A'] });
  expect(read.stderr).toContain("error: The app's types have 8 problems.");
});

it.each([
  'src/models.ts:3: Cannot check Job.run, in the input A.job.job. A function is no data.\n  Fix: Use a type that JSON',
  'src/models.ts:5: Cannot check Nest.a, in the input A.nest.nest. Its type expands for ever.',
  'src/a.controller.ts:14: Cannot check the input A.lists.lists. Its type expands for ever.',
  'src/a.controller.ts:15: Cannot check the input A.missing.missing. The compiler cannot resolve its type.',
  'src/a.controller.ts:6: Helper is not exported, so it cannot be injected by its type.\n  Fix: Write "export" before "class Helper".',
  'src/a.controller.ts:7: Account is not exported, so its decorators cannot be applied.',
  'src/a.controller.ts:8: Private is not exported, so the types of its routes are not known.',
  'src/app.ts:4: Inline is in a file that defines the app, which tramline.gen.ts cannot import',
  'warning: src/models.ts:7: Cannot describe Report.pattern, in the result of A.report. JSON cannot hold a value of type RegExp.',
  'warning: src/models.ts:7: Cannot describe Report.later, in the result of A.report. A promise is no data.',
  'warning: src/a.controller.ts:21: Local is not exported, so the types of its fields are not known.',
  'warning: src/old.controller.ts: The TypeScript config does not include this file',
])('reports %s', (text) => {
  expect(read.stderr).toContain(text);
});

it('says nothing where a decorator is given the type or the token', () => {
  expect(read.stderr).not.toMatch(/A\.own|ByToken/);
});

it('puts the reason in the file, with a place that has no line number', () => {
  expect(read.types.named.Job.type.fields[0].type).toEqual({
    kind: 'unsupported',
    reason: 'A function is no data.',
    fix: expect.any(String),
    place: 'src/models.ts, Job.run',
  });
});

it.each([
  [['--app', 'src/none.ts'], {}, 'There is no src/none.ts'],
  [['-p', 'none.json'], {}, 'There is no none.json'],
  [[], { 'tsconfig.json': { extends: './none.json' } }, 'TypeScript cannot use'],
  [[], { 'tsconfig.json': { include: ['other'] }, 'other/a.ts': '' }, 'tsconfig.json includes no file in src'],
])('refuses %j with %j', async (args, more, message) => {
  expect(await tramline(typedApp(more), ['types', ...args])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
});
