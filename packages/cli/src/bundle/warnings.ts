import { existsSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { sourceOf } from '../compiler/outputs';
import type { Project } from '../compiler/project';
import { filesBelow, isFile, isWithin } from '../files/paths';
import { loadsUnseen } from './own-require';
import type { AppSettings } from './read-settings';

const PACKAGE_OF_FILE = /.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;

/** The ways to write a path that starts at a module's own folder. */
const FROM_OWN_FOLDER = [
  /[({]\s*(__dirname|import\.meta\.dirname)\s*[,+}]/,
  /new URL\([^()]+,\s*import\.meta\.url\s*\)/,
  /new URL\(["'][\w./-]+\.\w+["'],/,
];

const UNSEEN_MODULE =
  'loads a module in a way that the bundler cannot follow. Import it by a fixed name, or add --external for a package ' +
  'and --copy for a compiled file.';

/** What works from node_modules and the compiler's output, and may not from one file. */
export function bundleWarnings(
  project: Project,
  settings: AppSettings,
  bundled: readonly string[],
  copied: readonly string[],
): string[] {
  const nameOf = (file: string): string => relative(project.root, sourceOf(project, file) ?? file);
  const byFile = (file: string, warning: string | undefined): string[] =>
    warning && bundled.includes(file) ? [`${nameOf(file)} ${warning}`] : [];
  const own = bundled.filter((file) => isWithin(project.outDir, file) && /js$/.test(file));
  return [
    ...[...settings.patterns].flatMap(([file, pattern]) =>
      byFile(
        file,
        `looks for files by the pattern "${pattern}", and a bundle has no such files. Import the classes, and list them instead.`,
      ),
    ),
    ...[...settings.paths].flatMap(([path, file]) => byFile(file, pathWarning(path, file, project, settings, copied))),
    ...own.filter((file) => loadsUnseen(readFileSync(file, 'utf8'))).flatMap((file) => byFile(file, UNSEEN_MODULE)),
    ...packageWarnings(bundled),
  ];
}

/** For a path that a compiled file has, if what it leads to is not beside the bundle. */
function pathWarning(
  path: string,
  file: string,
  project: Project,
  { controllers }: AppSettings,
  copied: readonly string[],
): string | undefined {
  const { root, outDir } = project;
  const isCopied = (each: string): boolean => copied.some((folder) => isWithin(folder, each));
  if (!isWithin(root, path) || path === root || isCopied(path) || !existsSync(path)) return undefined;
  const name = relative(root, path);
  if (!isWithin(outDir, path))
    return `has the path of ${name}, which is not copied. If the app reads it, add --copy ${name}.`;

  const files = isFile(path) ? [path] : filesBelow(path).map((each) => join(path, each));
  // A file's own folder, and a folder of controllers, are what `scan()` is given.
  if (isWithin(path, file) || files.some((each) => controllers.includes(each))) return undefined;
  const isCompiled = (each: string): boolean =>
    /(?<!\.test|\.spec)\.[cm]?js$/.test(each) && /tsx?$/.test(sourceOf(project, each) ?? '');
  if (!files.some((each) => isCompiled(each) && !isCopied(each))) return undefined;
  return (
    `has the path of ${name}, whose compiled code is not beside the bundle. If the app loads or starts it by that ` +
    `path, add --copy ${name}, and --external for each package that it imports.`
  );
}

function packageWarnings(bundled: readonly string[]): string[] {
  const readers = new Set<string>();
  for (const file of bundled) {
    const name = PACKAGE_OF_FILE.exec(file)?.[1]!.replace('\\', '/');
    if (!name || readers.has(name) || /^@?tramline(\/|$)/.test(name) || !/js$/.test(file) || !isFile(file)) continue;
    const code = readFileSync(file, 'latin1');
    if (FROM_OWN_FOLDER.some((pattern) => pattern.test(code))) readers.add(name);
  }
  if (readers.size === 0) return [];
  return [
    `These packages may read files from their own folders, which the bundle does not have: ${[...readers].sort().join(', ')}. ` +
      'If one fails, leave it out with --external <package>, and so too each package that it loads by name.',
  ];
}
