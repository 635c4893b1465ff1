import { existsSync, readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { sourceOf } from '../compiler/outputs';
import type { Project } from '../compiler/project';
import { isFile, isWithin } from '../files/paths';
import type { AppSettings } from './read-settings';

const PACKAGE_OF_FILE = /.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;

/** The ways to write a path that starts at a module's own folder. */
const FROM_OWN_FOLDER = [
  /[({]\s*(__dirname|import\.meta\.dirname)\s*[,+}]/,
  /new URL\([^()]+,\s*import\.meta\.url\s*\)/,
  /new URL\(["'][\w./-]+\.\w+["'],/,
];

/** What works from node_modules and the compiler's output, and may not from one file. */
export function bundleWarnings(
  project: Project,
  { patterns, paths }: AppSettings,
  bundled: readonly string[],
  copied: readonly string[],
): string[] {
  const { root, outDir } = project;
  const nameOf = (file: string): string => relative(root, sourceOf(project, file) ?? file);
  const warnings = [...patterns]
    .filter(([file]) => bundled.includes(file))
    .map(
      ([file, pattern]) =>
        `${nameOf(file)} looks for files by the pattern "${pattern}", and a ` +
        'bundle has no such files. Import the classes, and list them instead.',
    );

  for (const [path, file] of paths) {
    const isLeftBehind =
      isWithin(root, path) && path !== root && ![outDir, ...copied].some((each) => isWithin(each, path));
    if (!isLeftBehind || !existsSync(path) || !bundled.includes(file)) continue;
    const name = relative(root, path);
    warnings.push(
      `${nameOf(file)} has the path of ${name}, which is not copied. If the app reads it, add --copy ${name}.`,
    );
  }

  const readers = new Set<string>();
  for (const file of bundled) {
    const name = PACKAGE_OF_FILE.exec(file)?.[1]!.replace('\\', '/');
    if (!name || readers.has(name) || /^@?tramline(\/|$)/.test(name) || !/js$/.test(file) || !isFile(file)) continue;
    const code = readFileSync(file, 'latin1');
    if (FROM_OWN_FOLDER.some((pattern) => pattern.test(code))) readers.add(name);
  }
  if (readers.size > 0) {
    warnings.push(
      `These packages may read files from their own folders, which the bundle does not have: ${[...readers].sort().join(', ')}. ` +
        'If one fails, leave it out with --external <package>.',
    );
  }
  return warnings;
}
