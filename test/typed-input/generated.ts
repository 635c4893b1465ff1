import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import type { AppOptions } from 'tramline';
import { checkout, run, writeFiles } from '../support/outside';

/** Runs `tramline types` on a copy of a fixture. It gives the app's options, and a way to load the copy's files. */
export function generatedApp(fixture: string) {
  // Inside the checkout, where `tramline` and the test's libraries resolve.
  mkdirSync(join(checkout, '.scratch'), { recursive: true });
  const folder = mkdtempSync(join(checkout, '.scratch/typed-'));
  const load = (file: string) => require(join(folder, 'src', file));
  const compilerOptions = {
    strict: true,
    skipLibCheck: true,
    target: 'es2023',
    module: 'node20',
    types: ['node'],
    experimentalDecorators: true,
    outDir: 'dist',
    rootDir: 'src',
  };
  beforeAll(async () => {
    cpSync(join(__dirname, 'fixtures', fixture), join(folder, 'src'), { recursive: true });
    writeFiles(folder, {
      'package.json': { name: fixture, dependencies: { tramline: '*' } },
      'tsconfig.json': { compilerOptions, include: ['src'] },
      'src/app.ts': "export { controllers, types } from './tramline.gen';",
    });
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(checkout, join(folder, 'node_modules/tramline'));
    await run(folder, process.execPath, [join(checkout, 'dist/bin.js'), 'types']);
  }, 120_000);
  afterAll(() => rmSync(folder, { recursive: true }));
  const options = (more: AppOptions = {}): AppOptions => {
    const { types, controllers } = load('tramline.gen');
    return { types, controllers, body: { accept: ['json', 'form', 'multipart'] }, ...more };
  };
  return { options, load };
}

/** The issues of a 400, each as `path: message`. */
export function issuesOf({ status, body }: { status: number; body: any }): string[] {
  expect([status, body.errors]).toEqual([400, expect.any(Array)]);
  return body.errors.map(({ path, message }: any) => `${path}: ${message}`);
}
