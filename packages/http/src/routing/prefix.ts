import type { Segment } from '../compile/pattern/segments';
import { fits } from './match-segment';
import { ambiguousPath, laxPath, segmentEnd } from './request-path';

/** Whether the path is the prefix or lies below it. */
export function hasPrefix(prefix: readonly Segment[], path: string, caseSensitive: boolean): boolean {
  let slash = 0;
  for (const segment of prefix) {
    const end = segmentEnd(path, slash);
    if (!fits(segment, path.slice(slash + 1, end), caseSensitive)) return false;
    slash = end;
  }
  return true;
}

/**
 * The index of the first of a mount's prefixes that covers the path, or -1. It throws a 400 if the path is under the
 * mount only when doubled slashes or backslashes are read as one slash. Later code may read it that way.
 */
export function findPrefix(prefixes: readonly (readonly Segment[])[], path: string): number {
  const index = prefixes.findIndex((prefix) => hasPrefix(prefix, path, false));
  if (index < 0 && /[\\\0]|\/\//.test(path) && prefixes.some((prefix) => hasPrefix(prefix, laxPath(path), false))) {
    throw ambiguousPath();
  }
  return index;
}
