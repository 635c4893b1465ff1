import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CommandError } from '../command-error';
import { dependsOn, packageFolder, readManifest, type Manifest } from './manifest';

export interface AppFolder {
  readonly root: string;
  readonly manifest: Manifest;
}

/** The app that `start` is in. */
export function findApp(start: string): AppFolder {
  const root = findRoot(start);
  const packageRoot = root && findUpward(root, isPackage);
  if (!root || !packageRoot) throw noApp(start, 'there is no package.json in it or above it');
  const manifest = readManifest(packageRoot);
  const isFramework = root === packageRoot && manifest.name === 'tramline';
  if (isFramework || !(dependsOn(manifest, 'tramline') || packageFolder('tramline', root))) {
    throw noApp(start, `${join(packageRoot, 'package.json')} does not depend on tramline`);
  }
  return { root, manifest };
}

/** A package may hold several apps, each with a tsconfig.json and a src of its own. */
export function findRoot(start: string): string | undefined {
  const isProject = (folder: string): boolean => ['tsconfig.json', 'src'].every((name) => has(folder, name));
  return findUpward(start, (folder) => isPackage(folder) || isProject(folder));
}

function findUpward(folder: string, fits: (folder: string) => boolean): string | undefined {
  if (fits(folder)) return folder;
  return dirname(folder) === folder ? undefined : findUpward(dirname(folder), fits);
}

function isPackage(folder: string): boolean {
  return has(folder, 'package.json');
}

function has(folder: string, name: string): boolean {
  return existsSync(join(folder, name));
}

function noApp(folder: string, reason: string): CommandError {
  return new CommandError(
    `${folder} is not a Tramline app: ${reason}. Go to an app's folder, or make one with "tramline new <name>".`,
  );
}
