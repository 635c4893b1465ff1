import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { findApp, type AppFolder } from '../app/find-app';
import { dependsOn, packageFolder, readManifest } from '../app/manifest';
import { packageManagerOf } from '../app/package-manager';
import { CommandError } from '../command-error';
import { isFile, isWithin } from '../files/paths';
import { configAt, readConfig, type Compiler, type Config } from './config';

const CONFIGS = ['tsconfig.build.json', 'tsconfig.json'];

export interface ProjectOptions {
  project?: string;
}

/** An app, with what is needed to compile it. Paths are absolute. */
export interface Project extends AppFolder, Config {
  readonly compiler: Compiler;
  /** The projects in `references`, and in theirs. */
  readonly references: readonly Config[];
}

/** The project around the working folder. */
export async function loadProject({ project }: ProjectOptions): Promise<Project> {
  const app = findApp(process.cwd());
  const file = findConfig(app.root, project);
  installed('tramline', app);
  const typescript = installed('typescript', app);
  const { bin, version } = readManifest(typescript);
  const compiler = { script: join(typescript, bin!.tsc!), major: parseInt(version!, 10) };

  const config = await readConfig(compiler, file, app.root);
  const name = relative(app.root, file);
  if (config.files.length === 0 && config.referencedFiles.length > 0) {
    throw new CommandError(`${name} has "references" and no sources. --project names the config that has the app's.`);
  }
  const needs = missingOptions(config, app.root);
  if (needs.length > 0) {
    throw new CommandError(
      `The "compilerOptions" of ${name} need ${needs.join('; ')}. --project names another config.`,
    );
  }

  const references: Config[] = [];
  const waiting = new Set(config.referencedFiles);
  // A Set's iterator also visits what is added meanwhile. The compiler reports a reference that is missing.
  for (const referenced of waiting) {
    if (!isFile(referenced)) continue;
    references.push(await readConfig(compiler, referenced, app.root));
    for (const next of references.at(-1)!.referencedFiles) waiting.add(next);
  }
  return { ...app, ...config, compiler, references };
}

function missingOptions({ options, rootDir, outDir }: Config, root: string): string[] {
  return [
    !options.experimentalDecorators && '"experimentalDecorators": true and "emitDecoratorMetadata": true',
    isWithin(outDir, rootDir) && 'an "outDir" apart from the sources, such as "dist"',
    options.noEmit && '"noEmit": false',
    options.emitDeclarationOnly && '"emitDeclarationOnly": false',
    options.allowImportingTsExtensions &&
      !options.rewriteRelativeImportExtensions &&
      '"rewriteRelativeImportExtensions": true, to go with "allowImportingTsExtensions"',
    options.outFile && 'no "outFile"',
    /^(amd|system|none)$/.test(options.module ?? '') && 'a "module" that Node loads, such as "nodenext"',
    options.noEmitHelpers && !options.importHelpers && '"noEmitHelpers": false',
    options.importHelpers &&
      !packageFolder('tslib', root) &&
      `"importHelpers": false, or else "${packageManagerOf(root).add} tslib"`,
  ].filter((need) => typeof need === 'string');
}

function findConfig(root: string, given: string | undefined): string {
  const found = (given ? [resolve(given)] : CONFIGS.map((name) => join(root, name))).find((file) => existsSync(file));
  if (!found) throw new CommandError(`There is no ${given ?? `tsconfig.json in ${root}`}. --project names the config.`);
  return configAt(found);
}

function installed(name: string, { root, manifest }: AppFolder): string {
  const folder = packageFolder(name, root);
  if (folder) return folder;
  const manager = packageManagerOf(root);
  const fix = dependsOn(manifest, name) ? `${manager.name} install` : `${manager.addDev} ${name}`;
  throw new CommandError(`${name} is not installed in ${root}. Run "${fix}".`);
}
