import { statSync } from 'node:fs';
import type { Project } from '../compiler/project';
import { findAssets } from './find-assets';

/** Looking works on every file system, also in a container's mounted folder, where change events may not arrive. */
const INTERVAL_MS = 400;

/** Calls `onChange` whenever an asset is added, changed or removed, until the function that it returns is called. */
export function watchAssets(project: Project, sources: readonly string[], onChange: () => void): () => void {
  const look = (): string | undefined => {
    try {
      return findAssets(project, sources)
        .map((file) => `${file} ${statSync(file).ctimeMs}`)
        .join('\n');
    } catch {
      // A file went away in the middle. The next look will see the result.
      return undefined;
    }
  };
  let last = look();
  const timer = setInterval(() => {
    const now = look();
    if (now === undefined || now === last) return;
    last = now;
    onChange();
  }, INTERVAL_MS);
  return () => clearInterval(timer);
}
