import { run } from '../support/outside';
import { compilerOptions, linkedApp, tramline } from './linked-app';

type Files = Record<string, string | object>;

/** Checking types is the slow part of a build. Imports are still resolved. */
export const quick = { ...compilerOptions, noCheck: true, lib: ['es5'] };

/** An app with these compiler options, whose `src/app.ts` is empty unless it is given. */
export function appWith(options: object, files: Files, manifest: object = {}) {
  const tsconfig = { compilerOptions: { ...quick, ...options }, include: ['src'] };
  return linkedApp({ 'tsconfig.json': tsconfig, 'src/app.ts': 'export default {};', ...files }, manifest);
}

/** Builds, and gives what the compiled file prints. */
export async function buildAndRun(root: string, main = 'dist/main.js') {
  expect(await tramline(root, ['build'])).toMatchObject({ status: 0 });
  return (await run(root, process.execPath, ['--enable-source-maps', main])).trim();
}

/** What a build that must fail prints. */
export async function buildFailure(root: string) {
  const { status, stdout, stderr } = await tramline(root, ['build']);
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  return stderr;
}

export const exporting = (name: string) => `export const ${name} = '${name}';`;
export const printing = (name: string, from: string) => `import { ${name} } from '${from}'; console.log(${name});`;
