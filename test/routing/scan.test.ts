import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { group, scan } from 'tramline';
import { boot, bootProblems, serve } from '../support/serve';
import { Cats } from './fixtures/found/cats.controller';

const fixture = (name: string) => join(__dirname, 'fixtures', name);

test('route files are found by themselves, at any depth, each controller once', async () => {
  const { http } = await serve({ controllers: [group({ path: '/pets', controllers: [scan(fixture('found'))] })] });
  await http.get('/pets/cats').expect('cats');
  await http.get('/pets/dogs').expect('dogs');
});

test('a URL names the folder too, and a controller that is also listed is no conflict', async () => {
  const { app } = await boot({ controllers: [scan(pathToFileURL(fixture('found'))), Cats] });
  expect(
    app
      .routes()
      .map(({ path }) => path)
      .sort(),
  ).toEqual(['/cats', '/dogs']);
});

test.each([
  ['missing', 'SCAN_FOUND_NOTHING', /no such folder/],
  ['../../support', 'SCAN_FOUND_NOTHING', /no file below it/],
  ['none', 'SCAN_FOUND_NOTHING', /export no @Controller/],
  ['broken', 'SCAN_LOAD_FAILED', /broken\.controller\.ts.*The file is broken/],
])('scanning "%s" stops the boot', async (name, code, message) => {
  expect(await bootProblems({ controllers: [scan(fixture(name))] })).toEqual([
    expect.objectContaining({
      code,
      message: expect.stringMatching(message),
      position: expect.stringContaining('scan.test.ts'),
    }),
  ]);
});
