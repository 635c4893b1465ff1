import { transformSync } from 'esbuild';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { link, linkedApp, tramline } from '../cli/linked-app';
import { attempt, checkout } from '../support/outside';

export type Files = Record<string, string | object>;

export const strictOptions = {
  target: 'es2023',
  lib: ['es2023'],
  module: 'node20',
  types: ['node'],
  strict: true,
  experimentalDecorators: true,
  skipLibCheck: true,
  rootDir: 'src',
  outDir: 'dist',
};

export const definition = (extension = '') => `
  import { defineApp } from 'tramline';
  import { controllers, types } from './tramline.gen${extension}';
  export default defineApp({ types, controllers });`;

/** An app that imports tramline.gen.ts, which is not written yet. It emits no decorator metadata. */
export function typedApp(files: Files, options: object = {}, manifest: object = {}) {
  const tsconfig = { compilerOptions: { ...strictOptions, ...options }, include: ['src'] };
  const root = linkedApp({ 'tsconfig.json': tsconfig, 'src/app.ts': definition(), ...files }, manifest);
  for (const name of ['@types/node', 'class-transformer', 'class-validator', 'drizzle-orm', 'typeorm', 'zod']) {
    link(join(checkout, 'node_modules', name), join(root, 'node_modules', name));
  }
  return root;
}

export const textOf = (root: string) => readFileSync(join(root, 'src/tramline.gen.ts'), 'utf8');

export const tsc = (root: string, ...args: string[]) =>
  attempt(root, process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), ...args]);

/** Runs the command, and gives what the file exports, with `module#name` in place of each import. */
export async function readTypes(root: string, ...args: string[]) {
  const output = await tramline(root, ['types', ...args]);
  const code = textOf(root).replace(
    /^import (?!type)(?:(\w+),? ?)?(?:\{ (.*) \})? ?from '(.*)';$/gm,
    (_, whole, named, from) =>
      [...(whole ? [`default as ${whole}`] : []), ...(named?.split(', ') ?? [])]
        .map((each) => each.split(' as '))
        .map(([name, local = name]) => `const ${local} = '${from}#${name}';`)
        .join(''),
  );
  const module = { exports: {} as any };
  new Function('module', transformSync(code, { loader: 'ts', format: 'cjs' }).code)(module);
  const { types, controllers, controllersIn } = module.exports;
  const classNamed = (name: string) => types.classes.find((each: any) => each.name === name);
  return { ...output, types, controllers, controllersIn, classNamed };
}

export type ReadTypes = Awaited<ReturnType<typeof readTypes>>;
