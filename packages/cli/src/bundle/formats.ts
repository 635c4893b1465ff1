import type { BuildOptions } from './load-esbuild';
import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';

export type Format = 'cjs' | 'esm';

/** Packages come in both formats, so each format is given the names that only the other has. */
export const FORMAT_OPTIONS: Record<Format, BuildOptions> = {
  cjs: {
    format: 'cjs',
    banner: { js: 'var __bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
    define: {
      'import.meta.url': '__bundleUrl',
      'import.meta.dirname': '__dirname',
      'import.meta.filename': '__filename',
    },
  },
  esm: {
    format: 'esm',
    banner: {
      js:
        'var require = process.getBuiltinModule("node:module").createRequire(import.meta.url), ' +
        '__filename = import.meta.filename, __dirname = import.meta.dirname;',
    },
  },
};

/** How the compiler writes an export in CommonJS: by assigning it, or by defining a getter. */
const EXPORT = /\bexports\.([\w$]+) = |Object\.defineProperty\(exports, "([\w$]+)"/g;

/** A host such as Lambda looks for a named export, which esbuild does not make of a CommonJS module's. */
export function entryFor(main: string, from: Format, to: Format): BuildOptions {
  if (from === to || from === 'esm') return { entryPoints: [main] };
  const found = [...readFileSync(main, 'utf8').matchAll(EXPORT)].map(([, assigned, defined]) => (assigned ?? defined)!);
  const names = [...new Set(found)].filter((name) => name !== '__esModule');
  const contents = [
    `const main = require(${JSON.stringify(`./${basename(main)}`)});`,
    ...names.map((name, index) => `const value${index} = main.${name}; export { value${index} as ${name} };`),
  ].join('\n');
  return { stdin: { contents, resolveDir: dirname(main) } };
}
