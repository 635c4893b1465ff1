import type { Plugin } from './load-esbuild';
import { readFileSync } from 'node:fs';

/**
 * Keeps the JSON files of packages as text, which is parsed on first use. A third of a small app's bundle is tables of
 * charsets and media types. As object literals, all of them would be read as code at each start.
 */
export const jsonAsText: Plugin = {
  name: 'json-as-text',
  setup(build) {
    build.onLoad({ filter: /[\\/]node_modules[\\/].*\.json$/ }, ({ path, with: attributes }) => {
      // esbuild takes nothing but JSON for an import that asks for it.
      if (attributes['type'] !== undefined) return undefined;
      const text = JSON.stringify(JSON.parse(readFileSync(path, 'utf8').trim()));
      return { contents: `module.exports = JSON.parse(${JSON.stringify(text)});`, loader: 'js' };
    });
  },
};
