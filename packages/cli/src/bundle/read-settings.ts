// The app is not run at build time, because it may need its database or its secrets. So this reads its compiled code
// for what the framework would look for on the disk. What is missed here is a boot problem that names the cause.
import { readFileSync } from 'node:fs';
import { dirname, extname, join, resolve, sep } from 'node:path';
import { dependsOn } from '../app/manifest';
import { sourceOf } from '../compiler/outputs';
import type { Project } from '../compiler/project';
import { filesBelow, isWithin } from '../files/paths';
import { tokenize, type Token } from '../imports/tokens';
import { expressionAt, itemsOf, stringsIn, valuesOf } from './expressions';
import { isFolder } from './output-folder';
import { findPackage } from './package-rules';

export interface AppSettings {
  /** The compiled files that `scan()` could find. There are none if the app never calls it. */
  readonly controllers: readonly string[];
  /** The packages that may be view engines, which the framework loads by name. */
  readonly engines: readonly string[];
  /** The app's folders of views and static files. */
  readonly folders: readonly string[];
  /** The paths that start at a file's own folder, each with a compiled file that has it. */
  readonly paths: ReadonlyMap<string, string>;
  /** Patterns of script files, such as TypeORM takes, by the compiled file that has them. */
  readonly patterns: ReadonlyMap<string, string>;
}

const USUAL_FOLDERS = ['views', 'public'];
const SCRIPT_PATTERN = /\/\*[^/]*(\.js|\{[^}]*js[^}]*\})$/;

export function readSettings(project: Project): AppSettings {
  const { root, outDir, manifest } = project;
  const files = filesBelow(outDir).map((name) => join(outDir, name));
  // The compiler leaves the output of a deleted source behind.
  const scripts = files.filter((file) => /\.[cm]?js$/.test(file) && sourceOf(project, file));
  const folders = new Set(USUAL_FOLDERS.map((name) => join(root, name)).filter(isFolder));
  const names: string[] = [];
  const patterns = new Map<string, string>();
  const paths = new Map<string, string>();
  let scans = false;

  for (const file of scripts.filter((each) => !/\.(test|spec)\.\w+$/.test(each))) {
    const code = readFileSync(file, 'utf8');
    const tokens = tokenize(code);
    scans ||= tokens.some(({ kind, text }) => kind === 'word' && text === 'scan');
    names.push(...valuesOf(/^engines?$/, tokens).flatMap(stringsIn));
    for (const folder of rootsIn(tokens).flatMap((parts) => folderAt(parts, file, project) ?? [])) folders.add(folder);
    for (const parts of pathsIn(tokens)) paths.set(resolve(join(dirname(file), ...parts)), file);
    const pattern = stringsIn(tokens).find((text) => SCRIPT_PATTERN.test(text));
    if (pattern) patterns.set(file, pattern);
  }

  // An engine that is chosen at run time still shows in the names of its templates.
  const templates = [...files, ...[...folders].flatMap(filesBelow)].map(extname);
  const withoutDot = (name: string): string => name.replace(/^\./, '');
  const engines = new Set([
    ...names.map(withoutDot).filter((name) => /^[@\w]/.test(name) && findPackage(name, root)),
    ...templates.map(withoutDot).filter((name) => dependsOn(manifest, name)),
  ]);
  return {
    controllers: scans ? scripts.filter((file) => /\.controller\.[cm]?js$/.test(file)).sort(byFolders) : [],
    engines: [...engines],
    folders: [...folders],
    paths,
    patterns,
  };
}

/** The order in which `scan()` finds files on the disk: by name, within each folder. */
function byFolders(a: string, b: string): number {
  return a.replaceAll(sep, '\0') < b.replaceAll(sep, '\0') ? -1 : 1;
}

/** The strings of each path that is a `root` of the `views` option or of `serveStatic()`. */
function rootsIn(tokens: readonly Token[]): string[][] {
  const calls = tokens.flatMap(({ text }, index) => {
    // In CommonJS the compiler writes `(0, tramline_1.serveStatic)(…)`.
    const start = index + (tokens[index + 1]?.text === ')' ? 2 : 1);
    return text === 'serveStatic' && tokens[start]?.text === '(' ? [expressionAt(tokens, start)] : [];
  });
  return [...calls, ...valuesOf(/^views$/, tokens)]
    .flatMap((options) => valuesOf(/^root$/, options))
    .flatMap((value) => (value[0]?.text === '[' ? itemsOf(value, 0) : [value]))
    .map(stringsIn)
    .filter((parts) => parts.length > 0);
}

/** The strings of each path such as `join(__dirname, '..', 'data')` or `new URL('../data', import.meta.url)`. */
function pathsIn(tokens: readonly Token[]): string[][] {
  return tokens.flatMap(({ text }, index) => {
    if (text !== '(') return [];
    const [first = [], ...rest] = itemsOf(tokens, index);
    const code = (part: readonly Token[] = []): string => part.map((token) => token.text).join('');
    const isFromHere =
      /^(`\$\{)?(__dirname|import\.meta\.dirname)/.test(code(first)) || code(rest[0]) === 'import.meta.url';
    return isFromHere ? [stringsIn([first, ...rest].flat())] : [];
  });
}

/** A path may start at the file's folder or at the app's. A function of the app's own may hide which it is. */
function folderAt(parts: readonly string[], file: string, { root }: Project): string | undefined {
  return [dirname(file), root]
    .map((start) => resolve(join(start, ...parts)))
    .find((folder) => isFolder(folder) && isWithin(root, folder) && folder !== root);
}
