import { files, inferred, named, written } from './apps/shapes';
import { readTypes, typedApp, type ReadTypes } from './typed-app';

let read: ReadTypes;
beforeAll(async () => (read = await readTypes(typedApp(files))), 120_000);

it('has nothing to report', () => {
  expect(read).toMatchObject({ status: 0, stdout: 'Wrote src/tramline.gen.ts.\n', stderr: '' });
});

it.each(written.map(([type, node], index) => [type, node, index] as const))('describes %s', (_, node, index) => {
  expect(read.classNamed('Shapes').methods[`w${index}`].returns).toEqual(node);
});

it.each(inferred.map(([body, node], index) => [body, node, index] as const))(
  'infers the result of %s',
  (_, node, index) => {
    expect(read.classNamed('Shapes').methods[`i${index}`].returns).toEqual(node);
  },
);

it.each(Object.entries(named))('names %s', (name, node) => {
  expect(read.types.named[name]?.type).toEqual(node);
});

it('keeps the doc comment of a named type', () => {
  expect(read.types.named.Task.description).toBe('Something to do.');
});
