import { cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { AppOptions } from 'tramline';
import { checkout, run } from '../support/outside';

/** A copy of fixtures/typed, whose tramline.gen.ts the real command has written. */
export function useTypedApp() {
  const typed = { folder: '', options: {} as AppOptions };
  beforeAll(async () => {
    // Inside the checkout, where `tramline` and the libraries resolve.
    mkdirSync(join(checkout, '.scratch'), { recursive: true });
    typed.folder = mkdtempSync(join(checkout, '.scratch/typed-'));
    cpSync(join(__dirname, 'fixtures/typed'), typed.folder, { recursive: true });
    await run(typed.folder, process.execPath, [join(checkout, 'dist/bin.js'), 'types']);
    typed.options = require(join(typed.folder, 'src/app.ts')).default;
  }, 120_000);
  afterAll(() => rmSync(typed.folder, { recursive: true }));
  return typed;
}
