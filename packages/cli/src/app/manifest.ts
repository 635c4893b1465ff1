import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { CommandError } from '../command-error';

/** The parts of a package.json that the command reads. */
export interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly type?: string;
  readonly main?: string;
  readonly imports?: Readonly<Record<string, unknown>>;
  readonly exports?: unknown;
  readonly scripts?: Readonly<Record<string, string>>;
  readonly bin?: Readonly<Record<string, string>>;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
  readonly bundleDependencies?: readonly string[];
}

export function readManifest(folder: string): Manifest {
  const file = join(folder, 'package.json');
  const text = readFileSync(file, 'utf8');
  try {
    // trim() also drops the byte order mark that some editors write.
    return { ...JSON.parse(text.trim()) };
  } catch (error) {
    throw new CommandError(`${file} is not valid JSON: ${(error as Error).message}`);
  }
}

export interface PackageScope {
  readonly folder: string;
  readonly manifest: Manifest;
}

/** The nearest package.json, which tells Node how to load the files of a folder. */
export function packageScope(folder: string): PackageScope {
  if (existsSync(join(folder, 'package.json'))) return { folder, manifest: readManifest(folder) };
  return dirname(folder) === folder ? { folder, manifest: {} } : packageScope(dirname(folder));
}

export function dependsOn({ dependencies, devDependencies }: Manifest, name: string): boolean {
  return name in { ...dependencies, ...devDependencies };
}

/** The folder of the package that code in `from` gets by that name. */
export function packageFolder(name: string, from: string): string | undefined {
  try {
    return dirname(createRequire(join(from, 'package.json')).resolve(`${name}/package.json`));
  } catch {
    return undefined;
  }
}
