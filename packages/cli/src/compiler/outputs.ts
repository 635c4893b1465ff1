import { existsSync, rmSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { CommandError } from '../command-error';
import { filesBelow, isWithin } from '../files/paths';
import type { Config } from './config';
import type { Project } from './project';

const COMPILED_CONTROLLER = /\.controller\.[cm]?jsx?$/;

type Folders = Pick<Project, 'rootDir' | 'outDir'>;

/** The source that an option names, or else the app's usual one, with the file that it compiles to. */
export function entryOf(project: Project, option: 'app' | 'main', given: string | undefined): Entry {
  const source = given === undefined ? join(project.root, `src/${option}.ts`) : resolve(given);
  const name = relative(project.root, source);
  if (!existsSync(source)) throw new CommandError(`There is no ${name} in ${project.root}. --${option} names another.`);
  if (!isWithin(project.rootDir, source)) throw new CommandError(`${name} is outside the config's "rootDir".`);
  return { name, compiled: outputOf(project, source) };
}

export interface Entry {
  readonly name: string;
  readonly compiled: string;
}

/** Whether the compiler writes an output for a file that it reads. */
export function isCompiled({ rootDir, outDir }: Folders, file: string): boolean {
  const isInstalled = relative(rootDir, file).split(sep).includes('node_modules');
  const isOutput = outDir !== rootDir && isWithin(outDir, file);
  return isWithin(rootDir, file) && !isInstalled && !isOutput && !/\.d\.([cm]?|[^./\\]+\.)ts$/.test(file);
}

export function outputOf({ rootDir, outDir, options }: Config, source: string): string {
  return join(outDir, relative(rootDir, source))
    .replace(/\.[jt]sx$/, options.jsx === 'preserve' ? '.jsx' : '.js')
    .replace(/\.([cm]?)ts$/, '.$1js');
}

/** The source of a compiled file, if it is still there. */
export function sourceOf({ rootDir, outDir }: Folders, compiled: string): string | undefined {
  const twin = join(rootDir, relative(outDir, compiled));
  const candidates = ['.$1ts', '.tsx', '.$1js', '.jsx'].map((extension) => twin.replace(/\.([cm]?)jsx?$/, extension));
  return candidates.find((file) => existsSync(file));
}

/**
 * The compiler leaves the output of a deleted file behind, and `scan()` would go on serving it. Other leftovers are
 * imported by nothing, and may be the user's own files, so they stay.
 */
export function removeStaleControllers(folders: Folders): void {
  for (const name of filesBelow(folders.outDir).filter((file) => COMPILED_CONTROLLER.test(file))) {
    const compiled = join(folders.outDir, name);
    if (sourceOf(folders, compiled)) continue;
    const types = compiled.replace(/\.([cm]?)jsx?$/, '.d.$1ts');
    for (const file of [compiled, `${compiled}.map`, types, `${types}.map`]) rmSync(file, { force: true });
  }
}
