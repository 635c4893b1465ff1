import { formatPosition, type SourcePosition } from '@tramline/core';
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { TypesSource } from './verification';

/** The file in a stack's frame, before any source map is read. */
const FILE_OF_FRAME = /^\s*at (?:async )?(?:.*? \((?=.*\)$))?(.+?):\d+:\d+\)?$/m;

/** The path of tramline.gen.ts, relative to the app's folder. */
export function typesFileOf({ app }: TypesSource): string {
  return join(dirname(app), 'tramline.gen.ts');
}

/**
 * The app's folder, if its sources are on disk. It is found from where the app's code is, and not from the working
 * folder, which may be another app's.
 */
export function findSources(source: TypesSource, position: SourcePosition | undefined): string | undefined {
  const location = FILE_OF_FRAME.exec(String(position?.stack))?.[1];
  const running = location?.startsWith('file:') ? fileURLToPath(location) : location;
  if (!running || !isAbsolute(running) || /[\\/]node_modules[\\/]/.test(running)) return undefined;
  const root = folderAbove(running, typesFileOf(source));
  // A monorepo may compile into a folder outside the app. A deployment, which has no compiler, is spared reading a map.
  if (root || !folderAbove(running, 'node_modules/typescript')) return root;
  return folderAbove(formatPosition(position)!, typesFileOf(source));
}

function folderAbove(path: string, holds: string): string | undefined {
  const folder = dirname(path);
  if (folder === path) return undefined;
  return existsSync(join(folder, holds)) ? folder : folderAbove(folder, holds);
}
