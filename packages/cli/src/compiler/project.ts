import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { findApp, type AppFolder } from '../app/find-app';
import { dependsOn, packageFolder, readManifest } from '../app/manifest';
import { CommandError } from '../command-error';
import { isWithin } from '../files/paths';
import { runProcess } from '../run-process';

const CONFIGS = ['tsconfig.build.json', 'tsconfig.json'];

export interface ProjectOptions {
  project?: string;
}

/** An app, with what is needed to compile it. Paths are absolute. */
export interface Project extends AppFolder {
  /** The arguments that make Node run the app's own compiler on its config. */
  readonly tsc: readonly string[];
  readonly typescriptMajor: number;
  readonly rootDir: string;
  readonly outDir: string;
}

interface ShownConfig {
  compilerOptions?: Partial<Record<'rootDir' | 'outDir', string> & Record<Flag, boolean>>;
  files?: string[];
}

type Flag = 'composite' | 'emitDeclarationOnly' | 'experimentalDecorators' | 'noEmit';

/** The project around the working folder. The compiler reads the config, so comments and `extends` work. */
export async function loadProject({ project }: ProjectOptions): Promise<Project> {
  const app = findApp(process.cwd());
  const config = findConfig(app.root, project);
  installed('tramline', app);
  const typescript = installed('typescript', app);
  const { bin, version } = readManifest(typescript);
  const typescriptMajor = parseInt(version!, 10);
  const tsc = [join(typescript, bin!.tsc!), '--project', config];

  const name = relative(app.root, config);
  const { succeeded, output } = await runProcess(process.execPath, [...tsc, '--showConfig'], { cwd: app.root });
  if (!succeeded) throw new CommandError(`TypeScript cannot use ${name}:\n\n${output}`);
  // Node may have printed a warning around it.
  const shown: ShownConfig = JSON.parse(output.slice(output.search(/^\{/m), output.lastIndexOf('}') + 1));
  const { compilerOptions: options = {}, files = [] } = shown;

  const absolute = (path: string): string => resolve(dirname(config), path);
  const infersRoot = typescriptMajor < 6 && !options.composite;
  const rootDir = absolute(options.rootDir ?? (infersRoot ? commonFolder(files.map(absolute)) : '.'));
  const outDir = absolute(options.outDir ?? rootDir);
  const needs = [
    !options.experimentalDecorators && '"experimentalDecorators": true and "emitDecoratorMetadata": true',
    isWithin(outDir, rootDir) && 'an "outDir" apart from the sources, such as "dist"',
    options.noEmit && '"noEmit": false',
    options.emitDeclarationOnly && '"emitDeclarationOnly": false',
  ].filter(Boolean);
  if (needs.length > 0) {
    throw new CommandError(
      `The "compilerOptions" of ${name} need ${needs.join('; ')}. --project names another config.`,
    );
  }
  return { ...app, tsc, typescriptMajor, rootDir, outDir };
}

function findConfig(root: string, given: string | undefined): string {
  const found = (given ? [resolve(given)] : CONFIGS.map((name) => join(root, name))).find((file) => existsSync(file));
  if (!found) throw new CommandError(`There is no ${given ?? `tsconfig.json in ${root}`}. --project names the config.`);
  return existsSync(join(found, 'tsconfig.json')) ? join(found, 'tsconfig.json') : found;
}

function installed(name: string, { root, manifest }: AppFolder): string {
  const folder = packageFolder(name, root);
  if (folder) return folder;
  const fix = dependsOn(manifest, name) ? 'npm install' : `npm install --save-dev ${name}`;
  throw new CommandError(`${name} is not installed in ${root}. Run "${fix}".`);
}

function commonFolder(files: readonly string[]): string {
  const sources = files.filter((file) => !/\.d\.[cm]?ts$/.test(file));
  let folder = dirname(sources[0] ?? '.');
  while (!sources.every((file) => isWithin(folder, file)) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}
