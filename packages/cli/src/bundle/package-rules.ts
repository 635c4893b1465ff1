import type { Plugin } from './load-esbuild';
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { readManifest, type Manifest } from '../app/manifest';
import { CommandError } from '../command-error';
import type { Project } from '../compiler/project';
import { isWithin } from '../files/paths';
import { isFolder } from './output-folder';

interface NativeManifest extends Manifest {
  readonly optionalDependencies?: Readonly<Record<string, string>>;
  readonly cpu?: unknown;
}

/** The name of the package in a specifier such as `pg/lib` or `@scope/name`. */
const PACKAGE_NAME = /^(@[\w.~-]+\/)?\w[\w.~-]*(?=\/|$)/;

/** Where packages keep their compiled addons. */
const ADDON_FOLDERS = ['.', 'build/Release', 'lib', 'dist', 'bin'];

export interface PackageRules {
  readonly plugin: Plugin;
  /** The installed packages that were left out, with their folders. It fills as the bundle is made. */
  readonly external: ReadonlyMap<string, string>;
}

/** Leaves out native packages, those that are named, and those that another package can do without. */
export function packageRules({ root, outDir }: Project, named: readonly string[]): PackageRules {
  const external = new Map<string, string>();
  for (const name of named) {
    if (PACKAGE_NAME.exec(name)?.[0] !== name)
      throw new CommandError(`--external takes a package's name, not "${name}".`);
    // The app may load it by a computed name, as pino does its transports.
    const folder = findPackage(name, root);
    if (folder) external.set(name, folder);
  }
  const verdicts = new Map<string, boolean>();

  const plugin: Plugin = {
    name: 'package-rules',
    setup(build) {
      build.onResolve({ filter: /^[@\w]/ }, ({ path, resolveDir, importer, kind }) => {
        const name = PACKAGE_NAME.exec(path)?.[0];
        if (name === undefined || isBuiltin(path) || kind === 'entry-point') return undefined;
        const folder = findPackage(name, resolveDir);
        if (!folder) {
          // A library asks for an optional peer only when it is used. It then fails as it would without the bundle.
          const isOptional = kind !== 'import-statement' && !isWithin(outDir, importer) && !isOwnName(name, resolveDir);
          return isOptional || named.includes(name) ? { external: true } : undefined;
        }
        if (!verdicts.has(folder)) verdicts.set(folder, named.includes(name) || isNative(folder));
        if (!verdicts.get(folder)) return undefined;
        if (!external.has(name)) external.set(name, folder);
        return { external: true };
      });
    },
  };
  return { plugin, external };
}

/** This does not go through `exports`, which may hide a package's package.json. */
export function findPackage(name: string, from: string): string | undefined {
  const folder = join(from, 'node_modules', name);
  if (existsSync(join(folder, 'package.json'))) return realpathSync(folder);
  return dirname(from) === from ? undefined : findPackage(name, dirname(from));
}

/** A package may import itself by its name. */
function isOwnName(name: string, from: string): boolean {
  if (existsSync(join(from, 'package.json')) && readManifest(from).name === name) return true;
  return dirname(from) !== from && isOwnName(name, dirname(from));
}

/** Whether a package has an addon, or takes its binary from a package for this system, as sharp and esbuild do. */
function isNative(folder: string): boolean {
  if (['binding.gyp', 'prebuilds'].some((name) => existsSync(join(folder, name)))) return true;
  const hasAddon = (path: string): boolean =>
    isFolder(path) && readdirSync(path).some((file) => file.endsWith('.node'));
  if (ADDON_FOLDERS.some((name) => hasAddon(join(folder, name)))) return true;
  return Object.keys((readManifest(folder) as NativeManifest).optionalDependencies ?? {}).some((name) => {
    const optional = findPackage(name, folder);
    return optional !== undefined && (readManifest(optional) as NativeManifest).cpu !== undefined;
  });
}
