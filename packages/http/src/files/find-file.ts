import { promises as fs } from 'node:fs';
import { join } from 'node:path';
import { ignoreAbsence, isWithin } from './folders';

/** A file or a folder below a root. */
export interface Found {
  readonly path: string;
  readonly isFolder: boolean;
}

/**
 * Finds the file or folder with these names below a root. It refuses a link that leaves the root. It also refuses
 * another spelling of a name: if `SECRET` opened `secret`, a request could get past a guard on `secret`.
 */
export async function findBelow(root: string, names: readonly string[]): Promise<Found | undefined> {
  const path = join(root, ...names);
  const real = await fs.realpath(path).catch(ignoreAbsence);
  if (real === undefined) return undefined;
  const [stats, realRoot, foldsCase] = await Promise.all([
    fs.stat(real).catch(ignoreAbsence),
    real === path ? root : fs.realpath(root),
    existsInOtherCase(root, names),
  ]);
  if (!stats || !(stats.isFile() || stats.isDirectory()) || !isWithin(realRoot, real)) return undefined;

  // Listing a large folder is slow, so it is done only where there is a sign of a second spelling.
  const mayBeAlias = foldsCase || real !== join(realRoot, ...names);
  if (mayBeAlias && !(await isListedExactly(root, names))) return undefined;
  return { path, isFolder: stats.isDirectory() };
}

/**
 * Whether the path also exists in another case. On Linux, `realpath` does not correct the case of a name, even on a
 * file system that ignores case.
 */
async function existsInOtherCase(root: string, names: readonly string[]): Promise<boolean> {
  const way = names.join('/');
  const other = way === way.toUpperCase() ? way.toLowerCase() : way.toUpperCase();
  return other !== way && (await fs.stat(join(root, other)).catch(() => undefined)) !== undefined;
}

async function isListedExactly(root: string, names: readonly string[]): Promise<boolean> {
  let folder = root;
  for (const name of names) {
    if (!(await fs.readdir(folder).catch(ignoreAbsence))?.includes(name)) return false;
    folder = join(folder, name);
  }
  return true;
}
