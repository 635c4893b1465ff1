import { dirname, join, relative, sep } from 'node:path';
import type { AppFolder } from '../app/find-app';
import { packageFolder } from '../app/manifest';
import { CommandError } from '../command-error';
import { filesBelow, isWithin } from '../files/paths';
import { findTargets } from '../fresh-types/targets';
import { printWarning } from '../terminal/warning';
import { writeTypes, type TypesTarget } from '../types/index';
import { definitionOf } from '../types/types-reader';

export function typesTargetsOf({ root }: AppFolder): TypesTarget[] {
  return findTargets(
    root,
    filesBelow(join(root, 'src')).map((file) => join(root, 'src', file)),
  );
}

/** How a file in `folder` imports tramline.gen.ts, without the extension. Undefined in an app that has none. */
export function typesFileFor(folder: string, targets: readonly TypesTarget[]): string | undefined {
  const homes = targets.map((target) => dirname(definitionOf(target))).sort((a, b) => b.length - a.length);
  const home = homes.find((each) => isWithin(each, folder)) ?? homes[0];
  if (home === undefined) return undefined;
  const path = relative(folder, join(home, 'tramline.gen')).replaceAll(sep, '/');
  return path.startsWith('../') ? path : `./${path}`;
}

/** Gives the files that it has changed. A mistake elsewhere in the app is no reason to generate nothing, so it only warns. */
export function refreshTypes(targets: readonly TypesTarget[]): string[] {
  return targets.flatMap((target) => {
    try {
      const missing = ['tramline', 'typescript'].find((name) => !packageFolder(name, target.root));
      if (missing) throw new CommandError(`${missing} is not installed yet.`);
      const { file, changed, errors, warnings } = writeTypes(target);
      for (const text of [...errors, ...warnings]) printWarning(text);
      return changed ? [file] : [];
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      printWarning(`tramline.gen.ts is stale until the next "dev", "build" or "tramline types": ${error.message}`);
      return [];
    }
  });
}
