import { statSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A folder, or several that are tried in turn. A relative path starts at the working directory. */
export type Folders = string | URL | readonly (string | URL)[];

/** The codes with which node:fs says that a path does not exist. Other codes mean that it could not look. */
const ABSENT = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'EINVAL'];

export function isFolders(value: unknown): value is Folders {
  const isPath = (each: unknown): boolean =>
    typeof each === 'string' ? each !== '' : (each as URL | undefined)?.protocol === 'file:';
  const list = [value].flat();
  return list.length > 0 && list.every(isPath);
}

export function resolveFolders(folders: Folders): string[] {
  return [folders].flat().map((each) => resolve(typeof each === 'string' ? each : fileURLToPath(each.href)));
}

/** What is at a path now. For checks at boot. */
export function kindAt(path: string): 'folder' | 'file' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}

/** Whether an absolute path is the folder or lies below it, going by their text alone. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** For `catch`: turns "there is no such file" into `undefined`, and throws the rest on. */
export function ignoreAbsence(error: NodeJS.ErrnoException): undefined {
  if (ABSENT.includes(error.code!)) return undefined;
  throw error;
}
