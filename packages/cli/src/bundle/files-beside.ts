import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { DOCS_ASSETS } from '@tramline/openapi';
import { readManifest } from '../app/manifest';
import { reasonToLeaveOut } from '../assets/find-assets';
import { CommandError } from '../command-error';
import { sourceOf } from '../compiler/outputs';
import type { Project } from '../compiler/project';
import { isFile, isWithin } from '../files/paths';
import { isFolder, placeOf } from './output-folder';
import { findPackage } from './package-rules';

const SKIPPED = /^(node_modules|\.(?!well-known$).*)$/;
const FROM_COMPILER = /\.([cm]?jsx?|d\.[cm]?ts)(\.map)?$|\.tsbuildinfo$/;

export interface FilesBeside {
  /** The file or empty folder to copy to each place. */
  readonly copies: ReadonlyMap<string, string>;
  /** What was taken from outside the compiler's output, for the user to see. */
  readonly folders: readonly string[];
  readonly warnings: readonly string[];
}

/** What the bundle reads at run time: the files that `tramline build` copies, `named`, and the docs page's assets. */
export function filesBeside(
  project: Project,
  named: readonly string[],
  bundled: readonly string[],
  output: string,
): FilesBeside {
  const { root, outDir } = project;
  const inputs = new Set(bundled);
  const isAsset = (file: string): boolean =>
    !FROM_COMPILER.test(file) || (!inputs.has(file) && /\.[cm]?js$/.test(sourceOf(project, file) ?? ''));
  // A folder in the output may hold scripts for the browser, which another tool has put there.
  const isCompiled = (file: string): boolean => isWithin(outDir, file) && /tsx?$/.test(sourceOf(project, file) ?? '');
  const files = [
    ...contentsOf(outDir, output).filter((file) => isFile(file) && isAsset(file)),
    ...named.flatMap((path) => contentsOf(path, output)).filter((file) => !(inputs.has(file) && isCompiled(file))),
  ];

  const copies = new Map<string, string>();
  const warnings: string[] = [];
  for (const file of new Set(files)) {
    const reason = isFile(file) && !isWithin(outDir, file) && reasonToLeaveOut(file);
    if (reason) warnings.push(`${relative(root, file)} is not copied beside the bundle, because ${reason}.`);
    else copies.set(placeOf(project, file), file);
  }

  const servesDocs = bundled.some((file) => /[\\/]openapi[\\/]dist[\\/]serve[\\/]page\.js$/.test(file));
  const swaggerUi = servesDocs ? findPackage('swagger-ui-dist', root) : undefined;
  for (const name of swaggerUi ? [...DOCS_ASSETS, 'LICENSE', 'NOTICE'] : []) {
    if (isFile(join(swaggerUi!, name))) copies.set(`swagger-ui-dist/${name}`, join(swaggerUi!, name));
  }
  const shown = named
    .filter((path) => ![outDir, ...named].some((other) => other !== path && isWithin(other, path)))
    .map((path) => placeOf(project, path));
  return { copies, folders: swaggerUi ? [...shown, 'swagger-ui-dist'] : shown, warnings };
}

/** The package.json that installs the external packages, at the versions that the app has. */
export function manifestOf({ manifest }: Project, external: ReadonlyMap<string, string>): Uint8Array {
  const specs = [...external].sort().map(([name, folder]) => {
    const installed = readManifest(folder);
    const declared = manifest.dependencies?.[name];
    // A tarball, a git URL or an alias is not in the registry under this name.
    return [name, declared && /[:/]/.test(declared) ? declared : installed.version];
  });
  const { name, version } = manifest;
  return Buffer.from(
    `${JSON.stringify({ name, version, private: true, dependencies: Object.fromEntries(specs) }, null, 2)}\n`,
  );
}

/** The tarballs and folders in the app that external packages are installed from, as in `file:vendor/a.tgz`. */
export function localPackagesOf({ root, manifest }: Project, external: ReadonlyMap<string, string>): string[] {
  return [...external.keys()]
    .flatMap((name) => /^file:(.+)/.exec(manifest.dependencies?.[name] ?? '')?.[1] ?? [])
    .map((path) => resolve(root, path))
    .filter((path) => isWithin(root, path) && path !== root);
}

export function pathToCopy(given: string, root: string): string {
  const path = resolve(given);
  if (!existsSync(path)) throw new CommandError(`--copy names ${given}, which does not exist.`);
  if (path === root || !isWithin(root, path))
    throw new CommandError(`--copy takes a path inside ${root}, not ${given}.`);
  return path;
}

/** A path, and all that is below it. Links are followed, but not back up. */
function contentsOf(path: string, output: string, ancestors: readonly string[] = []): string[] {
  if (!isFolder(path)) return isFile(path) ? [path] : [];
  const real = realpathSync(path);
  if (real === output || ancestors.some((ancestor) => isWithin(real, ancestor))) return [];
  const names = readdirSync(path).filter((name) => !SKIPPED.test(name));
  return [path, ...names.flatMap((name) => contentsOf(join(path, name), output, [...ancestors, real]))];
}
