import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, checkout, writeFiles } from './outside';

/** What tsc says about these files, under the settings of a strict app, against the built package. */
export async function compilerErrors(files: Record<string, string>) {
  // Inside the checkout, where `tramline` and the test's libraries resolve.
  mkdirSync(join(checkout, '.scratch'), { recursive: true });
  const folder = mkdtempSync(join(checkout, '.scratch/compile-'));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: 'es2023',
    module: 'node20',
    moduleDetection: 'force',
    types: ['node', 'jest'],
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    paths: { tramline: ['../../dist/index.d.ts'], 'tramline/*': ['../../dist/*.d.ts'] },
  };
  try {
    writeFiles(folder, { ...files, 'tsconfig.json': { compilerOptions, files: Object.keys(files) } });
    const { status, stdout, stderr } = await attempt(folder, process.execPath, [require.resolve('typescript/bin/tsc')]);
    return status === 0 ? '' : `${status}\n${stdout}${stderr}`;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
