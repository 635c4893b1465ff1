import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { packageScope, readManifest } from '../app/manifest';
import { isFile } from '../files/paths';
import { manifestTarget } from './aliases';
import { isRelative, packageNameOf } from './find-target';

export type Loader = 'import' | 'require';

/** The file that Node loads for a relative name or a `#name`. Node's own resolver remembers files that have gone. */
export function fileLoadedBy(loader: Loader, importer: string, specifier: string): string | undefined {
  if (!isRelative(specifier)) {
    const target = manifestTarget(packageScope(dirname(importer)), specifier, ['node', loader]);
    return target && isFile(target) ? target : undefined;
  }
  const place = resolve(dirname(importer), specifier);
  if (loader === 'import') return isFile(place) ? place : undefined;
  const files = /(^|\/)\.{0,2}$/.test(specifier) ? [] : ['', '.js', '.json', '.node'].map((end) => place + end);
  return [...files, join(place, 'index.js')].find(isFile);
}

/** The folder of the installed package that a name leads into. */
export function installedPackage(importer: string, specifier: string): string | undefined {
  if (isRelative(specifier)) return undefined;
  return createRequire(importer)
    .resolve.paths(specifier)
    ?.map((folder) => join(folder, packageNameOf(specifier)))
    .find((folder) => existsSync(join(folder, 'package.json')));
}

/** A bundler finds `lodash/get`, but an ES module must write `lodash/get.js` unless the package has `exports`. */
export function withFullPath(importer: string, specifier: string): string {
  const name = packageNameOf(specifier);
  const folder = name !== specifier && installedPackage(importer, specifier);
  if (!folder || readManifest(folder).exports !== undefined) return specifier;
  const file = fileLoadedBy('require', join(folder, 'package.json'), `.${specifier.slice(name.length)}`);
  return file ? [name, ...relative(folder, file).split(sep)].join('/') : specifier;
}

export function relativeSpecifier(loader: Loader, importer: string, file: string): string {
  const path = relative(dirname(importer), file).split(sep).join('/');
  // An ES module's specifier is a URL, in which these characters have a meaning.
  const escaped = loader === 'import' ? path.replace(/[%#?]/g, encodeURIComponent) : path;
  return path.startsWith('../') ? escaped : `./${escaped}`;
}
