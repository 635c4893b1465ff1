import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compilerErrors } from '../support/compile';
import { checkout } from '../support/outside';

test('the files of test/types compile, and their expected errors are errors', async () => {
  const folder = join(checkout, 'test/types');
  const files = Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
  expect(await compilerErrors(files)).toBe('');
}, 180_000);
