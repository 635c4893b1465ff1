import { existsSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { dependsOn, packageScope, readManifest } from '../app/manifest';
import type { Config } from '../compiler/config';
import { isFile, isWithin } from '../files/paths';
import { manifestTarget, pathsTargets } from './aliases';

/** The file that the compiler takes an import to mean. */
export interface Target {
  readonly file: string;
  /** The setting that led there, in words for a message. */
  readonly through?: string;
}

const SOURCE_EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.d.ts'];

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** Undefined for an installed package, for a part of Node, and for a name that leads nowhere. */
export function findTarget(config: Config, source: string, specifier: string, condition: string): Target | undefined {
  if (isBuiltin(specifier) || isAbsolute(specifier)) return undefined;
  const { baseUrl, rootDirs = [], customConditions = [], moduleSuffixes = [''] } = config.options;
  const isFolder = /(^|\/)\.{0,2}$/.test(specifier);
  const firstOf = (places: readonly (string | undefined)[], through?: string): Target | undefined => {
    const file = places.flatMap((place) => (place ? candidates(place, isFolder, moduleSuffixes) : [])).find(isFile);
    return file === undefined ? undefined : { file, through };
  };

  if (isRelative(specifier)) {
    const place = resolve(dirname(source), specifier);
    const home = rootDirs.filter((folder) => isWithin(folder, place)).sort((a, b) => b.length - a.length)[0];
    return firstOf([place, ...(home ? rootDirs.map((folder) => join(folder, relative(home, place))) : [])]);
  }

  const scope = packageScope(dirname(source));
  const { pattern, places } = pathsTargets(config, specifier);
  // These two settings match every name, but a require() of a dependency means the dependency.
  const matchesAll = pattern === undefined || pattern === '*';
  if (matchesAll && dependsOn(scope.manifest, packageNameOf(specifier))) return undefined;
  const alias = pattern ? firstOf(places, '"paths"') : firstOf([baseUrl && join(baseUrl, specifier)], '"baseUrl"');
  if (alias) return alias;

  const forNode = manifestTarget(scope, specifier, ['node', condition]);
  const forCompiler = manifestTarget(scope, specifier, ['types', 'node', condition, ...customConditions]);
  const inSources = (place: string | undefined): string | undefined =>
    place && isWithin(config.outDir, place) ? join(config.rootDir, relative(config.outDir, place)) : place;
  return firstOf([forNode, forCompiler].map(inSources), '"imports" in package.json');
}

/** The compiler's order, but with JavaScript before the declarations that describe it. */
function candidates(place: string, isFolder: boolean, suffixes: readonly string[]): string[] {
  const named = (stem: string, extensions: readonly string[]): string[] =>
    extensions.flatMap((extension) => suffixes.map((suffix) => stem + suffix + extension));
  const asFile = (path: string): string[] => {
    const [, stem, format] = /^(.*?)(?:\.d)?\.([cm]?)[jt]sx?$/.exec(path) ?? [];
    if (stem === undefined) return [...named(path, SOURCE_EXTENSIONS), path, `${path}.json`];
    return named(stem, format ? [`.${format}ts`, `.${format}js`, `.d.${format}ts`] : SOURCE_EXTENSIONS);
  };
  const main = existsSync(join(place, 'package.json')) ? readManifest(place).main : undefined;
  return [
    ...(isFolder ? [] : asFile(place)),
    ...(main ? asFile(join(place, main)) : []),
    ...named(join(place, 'index'), SOURCE_EXTENSIONS),
  ];
}
