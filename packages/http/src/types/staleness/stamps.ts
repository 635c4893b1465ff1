import { readdirSync, readFileSync, statSync, type Dirent } from 'node:fs';

/** A file or a folder as it was. Null is for one that was not there. */
export type Stamp = readonly [changedAt: number, size: number, hash: string] | null;

const SOURCE = /\.[cm]?tsx?$/;
const NO_INPUT = /^\.|^node_modules$|^tramline\.gen\.|[.-](test|spec)\.\w+$/;

export function stampOf(path: string): Stamp {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats ? [stats.ctimeMs, stats.size, hashAt(path, stats.isDirectory())] : null;
}

/** The content is read only if the time has changed, as after a checkout or a copy. */
export function matchesStamp(path: string, stamp: Stamp): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats || !stamp) return !stats && !stamp;
  return (stats.ctimeMs === stamp[0] && stats.size === stamp[1]) || hashAt(path, stats.isDirectory()) === stamp[2];
}

/** What in a folder may hold types. An editor's temporary files and the tests do not. */
export function sourcesIn(folder: string): Dirent[] {
  return readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => !NO_INPUT.test(entry.name) && (entry.isDirectory() || SOURCE.test(entry.name)),
  );
}

function hashOf(content: string | Buffer): string {
  // Loading it takes several milliseconds of every boot, and only a source that has been touched needs it.
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return createHash('sha256').update(content).digest('base64url').slice(0, 22);
}

function hashAt(path: string, isFolder: boolean): string {
  if (!isFolder) return hashOf(readFileSync(path));
  const names = sourcesIn(path).map(({ name }) => name);
  return hashOf(names.sort().join('/'));
}
