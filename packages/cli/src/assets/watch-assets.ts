import { statSync } from 'node:fs';
import type { Project } from '../compiler/project';
import { poll } from '../files/poll';
import { findAssets } from './find-assets';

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
  return poll(look, onChange);
}
