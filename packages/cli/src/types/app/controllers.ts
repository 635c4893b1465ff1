import { dirname, join, resolve } from 'node:path';
import type ts from '../compiler/typescript';
import { packageScope } from '../../app/manifest';
import { filesBelow } from '../../files/paths';
import { CONTROLLER_FILE, relativePath } from '../source/app-files';
import type { ClassValue } from '../source/classes';
import type { Sources } from '../source/sources';
import { compareText } from '../source/syntax';

/** A decorator from another package cannot be looked into, so there its name decides. */
export function isController({ libraryNames }: Sources, body: ts.ClassLikeDeclaration | undefined): boolean {
  if (!body) return false;
  return libraryNames
    .on(body)
    .some(({ library, name }) => name.endsWith('Controller') && !library?.startsWith('@nestjs/'));
}

/** A declaration file shows no decorators, so there the class's name decides. */
export function isCompiledController({ packages }: Sources, { name, declaration }: ClassValue): boolean {
  return packages.mayHideDecorators(declaration) && name.endsWith('Controller');
}

/** The controllers' files on disk that the config does not name, and that nothing imports. */
export function unreadControllerFiles({ files }: Sources): string[] {
  const read = new Set(files.controllerFiles.map(({ fileName }) => resolve(fileName)));
  return filesBelow(files.folder)
    .filter((name) => CONTROLLER_FILE.test(name) && /tsx?$/.test(name) && !/(^|[\\/])\./.test(name))
    .map((name) => join(files.folder, name))
    .filter((file) => !read.has(file));
}

/** What `scan()` would find in each folder that has controllers. The key of the app's own folder is empty. */
export function controllersByFolder(sources: Sources): Map<string, Set<ClassValue>> {
  const { files, classes } = sources;
  const folders = new Map([['', new Set<ClassValue>()]]);
  for (const file of files.controllerFiles) {
    const exports = classes.exportsOf(file);
    // An ES module lists its exports by name.
    if (isEsModule(file.fileName)) exports.sort((a, b) => compareText(a.name, b.name));
    const found = exports
      .flatMap(({ symbol }) => classes.ofSymbol(symbol) ?? [])
      .filter((value) => isController(sources, value.body) || isCompiledController(sources, value));
    if (found.length === 0) continue;
    const steps = relativePath(files.folder, file.fileName).split('/');
    for (const folder of steps.map((_, count) => steps.slice(0, count).join('/'))) {
      if (!folders.has(folder)) folders.set(folder, new Set());
      for (const value of found) folders.get(folder)!.add(value);
    }
  }
  return folders;
}

function isEsModule(fileName: string): boolean {
  if (/\.[cm][jt]s$/.test(fileName)) return /\.m.s$/.test(fileName);
  return packageScope(dirname(fileName)).manifest.type === 'module';
}
