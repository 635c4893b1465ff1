import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Project } from '../compiler/project';
import { usesTypes, type TypesTarget } from '../types/index';
import { TYPES_FILE, typesFileBeside } from '../types/source/app-files';
import { definitionOf, USUAL_CONFIGS } from '../types/types-reader';

/** Where the file says what it was written from. A formatter may have changed its quotes and lines. */
const SOURCE = /\bsource['"]?:\s*\{\s*['"]?app['"]?:\s*(['"])(.+?)\1(?:,\s*['"]?project['"]?:\s*(['"])(.+?)\3)?/;

/** The tramline.gen.ts files of a project. `app` is a definition that the user has named. */
export function targetsOf({ root, files, configFiles }: Project, app?: string): TypesTarget[] {
  return findTargets(root, files, { configFile: configFiles[0], app });
}

/**
 * What each tramline.gen.ts among `files` is written from: as the file says, so that no command changes that. For one
 * that is missing or says nothing, `given` counts. An app that has not opted in has none.
 */
export function findTargets(root: string, files: readonly string[], given: Partial<TypesTarget> = {}): TypesTarget[] {
  const usual = USUAL_CONFIGS.map((name) => join(root, name)).find((file) => existsSync(file));
  const app = definitionOf({ root, app: given.app });
  const targets = new Map<string, TypesTarget>();
  const configFile = given.configFile ?? usual;
  if (configFile && usesTypes({ root, app })) targets.set(typesFileBeside(app), { root, configFile, app });

  for (const file of [...targets.keys(), ...files]) {
    const source = basename(file) === TYPES_FILE && existsSync(file) && SOURCE.exec(readFileSync(file, 'utf8'));
    if (!source) continue;
    const ownApp = resolve(root, source[2]!);
    const ownConfig = source[4] === undefined ? usual : resolve(root, source[4]);
    // A file that lies elsewhere has been moved, or is another app's.
    if (!ownConfig || !existsSync(ownConfig) || dirname(ownApp) !== dirname(file)) continue;
    targets.set(file, { root, configFile: ownConfig, app: ownApp });
  }
  return [...targets.values()];
}
