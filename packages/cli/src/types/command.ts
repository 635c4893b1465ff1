import type { Verdict } from '@tramline/http';
import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { findApp } from '../app/find-app';
import { CommandError } from '../command-error';
import { configAt } from '../compiler/config';
import { checkTypes, reportTypes, requireFreshTypes, writeTypes, type TypesTarget } from './index';
import { definitionOf, USUAL_CONFIGS } from './types-reader';

interface TypesOptions {
  project?: string;
  app?: string;
  check?: boolean;
  /** For a boot that wants to know whether the file is stale. */
  verdict?: boolean;
}

export function types(options: TypesOptions): void {
  const target = findTarget(options);
  if (options.verdict) {
    const { changed, fingerprint } = checkTypes(target);
    return console.log(JSON.stringify({ isStale: changed, fingerprint } satisfies Verdict));
  }
  const result = options.check ? requireFreshTypes(target) : writeTypes(target);
  const name = relative(target.root, result.file);
  console.log(result.changed ? `Wrote ${name}.` : `${name} is up to date.`);
  if (!options.check) reportTypes(result);
}

/** Unlike a build, this asks nothing of the config's output, since the app may be run by tsx or a bundler. */
function findTarget({ project, app: given }: TypesOptions): TypesTarget {
  const { root } = findApp(process.cwd());
  const configs = project === undefined ? USUAL_CONFIGS.map((name) => join(root, name)) : [resolve(project)];
  const config = configs.find((file) => existsSync(file));
  if (!config)
    throw new CommandError(`There is no ${project ?? `tsconfig.json in ${root}`}. --project names the config.`);
  const app = definitionOf({ root, app: given && resolve(given) });
  // An app that is defined in src/main.ts has no src/app.ts.
  if (!existsSync(app === definitionOf({ root }) ? dirname(app) : app)) {
    throw new CommandError(`There is no ${relative(root, app)} in ${root}. --app names the app's definition.`);
  }
  return { root, configFile: configAt(config), app };
}
