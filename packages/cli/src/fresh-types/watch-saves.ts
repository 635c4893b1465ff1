import { watch } from 'node:fs';
import { dirname } from 'node:path';
import { TYPES_FILE } from '../types/source/app-files';

/** An editor may empty a file before it writes it. */
const SETTLE_MS = 20;

/**
 * Calls `onSave` soon after a source in the folders of `sources` is saved, until the function that it returns is called.
 * The compiler tells of the same save, but a quarter of a second later. So a save that is missed here only costs time.
 */
export function watchSaves(sources: readonly string[], onSave: () => void): () => void {
  let timer: NodeJS.Timeout | undefined;
  const onEvent = (_: string, name: string | null): void => {
    if (name === TYPES_FILE || !/\.[cm]?tsx?$/.test(name ?? '')) return;
    clearTimeout(timer);
    timer = setTimeout(onSave, SETTLE_MS);
  };
  const watchers = [...new Set(sources.map((source) => dirname(source)))].flatMap((folder) => {
    try {
      return watch(folder, onEvent).on('error', () => {});
    } catch {
      return [];
    }
  });
  return () => {
    clearTimeout(timer);
    for (const watcher of watchers) watcher.close();
  };
}
