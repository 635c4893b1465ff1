// The app is not run at build time, because it may need its database or its secrets. So this reads its compiled code
// for what the framework would look for on the disk. What is missed here is a boot problem that names the cause.
import { readFileSync } from 'node:fs';
import { dirname, extname, join, resolve, sep } from 'node:path';
import { dependsOn } from '../app/manifest';
import { sourceOf } from '../compiler/outputs';
import type { Project } from '../compiler/project';
import { filesBelow, isWithin } from '../files/paths';
import { tokenize, type Token } from '../imports/tokens';
import { isFolder } from './output-folder';
import { findPackage } from './package-rules';

export interface AppSettings {
  /** The compiled files that `scan()` could find. There are none if the app never calls it. */
  readonly controllers: readonly string[];
  /** The packages that may be view engines, which the framework loads by name. */
  readonly engines: readonly string[];
  /** The app's folders of views and static files. */
  readonly folders: readonly string[];
  /** Patterns of script files, such as TypeORM takes, by the compiled file that has them. */
  readonly patterns: ReadonlyMap<string, string>;
}

const USUAL_FOLDERS = ['views', 'public'];
const SCRIPT_PATTERN = /\/\*[^/]*(\.js|\{[^}]*js[^}]*\})$/;
const DEPTHS: Readonly<Record<string, number>> = { '(': 1, '[': 1, '{': 1, ')': -1, ']': -1, '}': -1 };

export function readSettings(project: Project): AppSettings {
  const { root, outDir, manifest } = project;
  const files = filesBelow(outDir).map((name) => join(outDir, name));
  // The compiler leaves the output of a deleted source behind.
  const scripts = files.filter((file) => /\.[cm]?js$/.test(file) && sourceOf(project, file));
  const folders = new Set(USUAL_FOLDERS.map((name) => join(root, name)).filter(isFolder));
  const names: string[] = [];
  const patterns = new Map<string, string>();
  let scans = false;

  for (const file of scripts.filter((each) => !/\.(test|spec)\.\w+$/.test(each))) {
    const code = readFileSync(file, 'utf8');
    const tokens = tokenize(code);
    scans ||= tokens.some(({ kind, text }) => kind === 'word' && text === 'scan');
    names.push(...valuesOf(/^engines?$/, tokens).flatMap(stringsIn));
    for (const folder of rootsIn(tokens).flatMap((parts) => folderAt(parts, file, project) ?? [])) folders.add(folder);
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
    .flatMap((value) => (value[0]?.text === '[' ? itemsOf(value) : [value]))
    .map(stringsIn)
    .filter((parts) => parts.length > 0);
}

/** A path may start at the file's folder or at the app's. A function of the app's own may hide which it is. */
function folderAt(parts: readonly string[], file: string, { root }: Project): string | undefined {
  return [dirname(file), root]
    .map((start) => resolve(join(start, ...parts)))
    .find((folder) => isFolder(folder) && isWithin(root, folder) && folder !== root);
}

/** The values of the properties and variables with such a name. */
function valuesOf(name: RegExp, tokens: readonly Token[]): Token[][] {
  return tokens.flatMap(({ text }, index) =>
    name.test(text) && /^[:=]$/.test(tokens[index + 1]?.text ?? '') ? [expressionAt(tokens, index + 2)] : [],
  );
}

function itemsOf(list: readonly Token[]): Token[][] {
  const items: Token[][] = [];
  for (let start = 1; start < list.length; start += items.at(-1)!.length + 1) items.push(expressionAt(list, start));
  return items;
}

/** The tokens up to the next comma, semicolon or closing bracket that is outside any brackets. */
function expressionAt(tokens: readonly Token[], start: number): Token[] {
  let [end, depth] = [start, 0];
  for (; end < tokens.length; end++) {
    const { kind, text } = tokens[end]!;
    if (kind === 'punctuation') depth += DEPTHS[text] ?? 0;
    if (depth < 0 || (depth === 0 && (text === ',' || text === ';'))) break;
  }
  return tokens.slice(start, end);
}

/** The end of a template counts too, as in `${__dirname}/views`. */
function stringsIn(tokens: readonly Token[]): string[] {
  return tokens
    .filter(({ kind, text }) => kind === 'string' || /^\}.*`$/.test(text))
    .map(({ text }) => text.slice(1, -1));
}
