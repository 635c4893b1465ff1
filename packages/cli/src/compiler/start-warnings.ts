import { basename, relative, resolve } from 'node:path';
import { packageManagerOf } from '../app/package-manager';
import { isWithin } from '../files/paths';
import { outputOf } from './outputs';
import type { Project } from './project';

/** What in package.json would keep a good build from starting where it is deployed. */
export function startWarnings(project: Project, sources: readonly string[]): string[] {
  const { root, outDir, manifest, options } = project;
  const outputs = sources.map((source) => outputOf(project, source));
  const warnings: string[] = [];

  for (const word of manifest.scripts?.start?.split(/[\s"']+/) ?? []) {
    const started = resolve(root, /\.[cm]?js$/.test(word) ? word : `${word}.js`);
    const moved = outputs.find((output) => basename(output) === basename(started));
    if (!moved || !isWithin(outDir, started) || outputs.includes(started)) continue;
    warnings.push(
      `"${packageManagerOf(root).name} start" runs ${word}, but under this "rootDir" the compiler writes ${relative(root, moved)}. ` +
        'Change the script, or "rootDir" and "include".',
    );
  }
  if (options.importHelpers && manifest.dependencies?.tslib === undefined) {
    warnings.push(
      `With "importHelpers" the app needs tslib to run. Run "${packageManagerOf(root).add} --save-prod tslib".`,
    );
  }
  return warnings;
}
