import { sourcesIn, stampOf, type Stamp } from '@tramline/http';
import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { configFiles } from '../compiler/config-files';
import { isFile } from '../files/paths';
import { relativePath, TYPES_FILE } from './source/app-files';
import { isStandardLibrary } from './source/packages';
import type { Sources } from './source/sources';

/** A package's folder. Tools such as Prisma generate types into folders that start with a dot, which are no packages. */
const PACKAGE = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+(?=\/)/;

/**
 * Stamps all that the types were read from, by path relative to the app. Undefined if some of it has changed since
 * `startedAt`, when the reading began.
 */
export function stampInputs(
  sources: Sources,
  configs: readonly string[],
  startedAt: number,
): Record<string, Stamp> | undefined {
  const { files } = sources;
  const tests = new Set(files.all.filter((file) => files.exclusionOf(file) === 'test').map(({ fileName }) => fileName));
  const read = sources.fileNames.filter(
    (name) => !tests.has(name) && !isStandardLibrary(name) && !name.endsWith(TYPES_FILE),
  );
  const settings = [...configs, ...sources.config.references].flatMap((config) =>
    isFile(config) ? configFiles(config).map(({ file }) => file) : [config],
  );
  // A new file in one of these may be a controller, or change what an import means.
  const folders = new Set([
    ...foldersFrom(files.folder),
    ...files.all.map(({ fileName }) => dirname(resolve(fileName))),
  ]);
  const paths = new Set([...read.map(inputFor), ...settings, join(files.root, 'package.json'), ...folders]);
  const stamps = new Map([...paths].map((path) => [path, stampOf(path)]));

  // A clock is too coarse to tell a save just before the reading from one just after it, so the texts are compared.
  const isEdited = files.all.some(
    ({ fileName, text }) => !isFile(fileName) || withoutMark(readFileSync(fileName, 'utf8')) !== withoutMark(text),
  );
  const isNew = (path: string): boolean => (statSync(path, { throwIfNoEntry: false })?.birthtimeMs ?? 0) > startedAt;
  const hasNewFile = [...folders].some((folder) => sourcesIn(folder).some(({ name }) => isNew(join(folder, name))));
  if (isEdited || hasNewFile) return undefined;
  return Object.fromEntries([...stamps].map(([path, stamp]) => [relativePath(files.root, path), stamp]));
}

/** An installed package changes only with its package.json, and has too many files to look at each. */
function inputFor(fileName: string): string {
  const folder = PACKAGE.exec(fileName)?.[0];
  return folder && !/\/\.[^/]*$/.test(folder) ? `${folder}/package.json` : fileName;
}

function foldersFrom(folder: string): string[] {
  const below = sourcesIn(folder).filter((entry) => entry.isDirectory());
  return [folder, ...below.flatMap(({ name }) => foldersFrom(join(folder, name)))];
}

function withoutMark(text: string): string {
  return text.replace(/^\uFEFF/, '');
}
