import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout } from './outside';

/** The blocks of a page of the manual that start with a file's name, by that name. */
export function filesOfPage(page: string): Record<string, string> {
  const blocks = readFileSync(join(checkout, 'docs', page), 'utf8').matchAll(/^```ts\n\/\/ (\S+\.ts)\n([^]*?)^```/gm);
  return Object.fromEntries([...blocks].map(([, name, code]) => [name, code]));
}
