import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { Config } from '../compiler/config';
import { isWithin } from '../files/paths';
import { pathsTargets } from './aliases';
import type { Edit } from './edit-output';
import { installedPackage, relativeSpecifier } from './node-resolution';
import type { Token } from './tokens';

/** Of a name that is computed at run time, only the folder at its start is known. This replaces an alias in it. */
export function editFolderAlias(config: Config, output: string, { text, start }: Token): Edit | undefined {
  const folder = text.slice(1, text.lastIndexOf('/') + 1);
  if (folder === '' || folder.startsWith('.') || installedPackage(output, folder)) return undefined;
  const { baseUrl } = config.options;
  const { pattern, places } = pathsTargets(config, folder);
  const choices = pattern === undefined && baseUrl ? [join(baseUrl, folder)] : places;
  const place = choices.find((choice) => isWithin(config.rootDir, choice) && existsSync(choice));
  if (!place) return undefined;
  // The name of any file in the folder, without that file.
  const anyFile = join(config.outDir, relative(config.rootDir, place), '*');
  const path = relativeSpecifier('require', output, anyFile).slice(0, -1);
  return { start: start + 1, end: start + 1 + folder.length, text: path.replace(/['"`$\\]/g, '\\$&') };
}
