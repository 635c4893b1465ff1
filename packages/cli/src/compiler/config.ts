import { basename, dirname, join, relative, resolve } from 'node:path';
import { CommandError } from '../command-error';
import { isFile, isWithin } from '../files/paths';
import { runProcess } from '../run-process';
import { configFiles } from './config-files';

type Flag =
  | 'allowImportingTsExtensions'
  | 'composite'
  | 'emitDeclarationOnly'
  | 'experimentalDecorators'
  | 'importHelpers'
  | 'noEmit'
  | 'noEmitHelpers'
  | 'rewriteRelativeImportExtensions';

/** The options that the command reads. */
export type CompilerOptions = Partial<
  Record<Flag, boolean> &
    Record<'baseUrl' | 'jsx' | 'module' | 'outDir' | 'outFile' | 'rootDir' | 'tsBuildInfoFile', string> &
    Record<'customConditions' | 'moduleSuffixes' | 'rootDirs', string[]> & { paths: Record<string, string[]> }
>;

/** A TypeScript config, as the compiler understands it. Paths are absolute, also `baseUrl` and `rootDirs`. */
export interface Config {
  /** The config's own file, and then those that it extends. */
  readonly configFiles: readonly string[];
  readonly options: CompilerOptions;
  readonly rootDir: string;
  readonly outDir: string;
  /** The folder that the targets of `paths` count from. */
  readonly pathsBase: string;
  /** Where an incremental build remembers what it has written. */
  readonly buildInfo: string;
  /** What `files` and `include` name. */
  readonly files: readonly string[];
  /** The config files of the projects in `references`. */
  readonly referencedFiles: readonly string[];
}

/** The app's own TypeScript. */
export interface Compiler {
  readonly script: string;
  readonly major: number;
}

interface ShownConfig {
  compilerOptions?: CompilerOptions;
  files?: string[];
  references?: { path: string }[];
}

/** The compiler reads the config, so comments and `extends` work. */
export async function readConfig(compiler: Compiler, file: string, root: string): Promise<Config> {
  const args = [compiler.script, '--project', file, '--showConfig'];
  const { succeeded, output } = await runProcess(process.execPath, args, { cwd: root });
  if (!succeeded) throw new CommandError(`TypeScript cannot use ${relative(root, file)}:\n\n${output}`);
  // Node may have printed a warning around it.
  const shown: ShownConfig = JSON.parse(output.slice(output.search(/^\{/m), output.lastIndexOf('}') + 1));
  const { compilerOptions: options = {}, references = [] } = shown;

  const absolute = (path: string): string => resolve(dirname(file), path);
  const files = shown.files?.map(absolute) ?? [];
  const infersRoot = compiler.major < 6 && !options.composite;
  const rootDir = absolute(options.rootDir ?? (infersRoot ? commonFolder(files) : '.'));
  const outDir = absolute(options.outDir ?? rootDir);
  const baseUrl = options.baseUrl === undefined ? undefined : absolute(options.baseUrl);
  const chain = configFiles(file);
  const infoName = (options.rootDir ? relative(rootDir, file) : basename(file)).replace(/(\.json)?$/, '.tsbuildinfo');
  return {
    configFiles: chain.map((link) => link.file),
    options: { ...options, baseUrl, rootDirs: options.rootDirs?.map(absolute) },
    rootDir,
    outDir,
    pathsBase: baseUrl ?? dirname(chain.find(({ hasPaths }) => hasPaths)?.file ?? file),
    buildInfo: absolute(options.tsBuildInfoFile ?? join(outDir, infoName)),
    files,
    referencedFiles: references.map(({ path }) => configAt(absolute(path))),
  };
}

/** A config may be named by its folder. */
export function configAt(path: string): string {
  return isFile(join(path, 'tsconfig.json')) ? join(path, 'tsconfig.json') : path;
}

function commonFolder(files: readonly string[]): string {
  const sources = files.filter((file) => !/\.d\.[cm]?ts$/.test(file));
  let folder = dirname(sources[0] ?? '.');
  while (!sources.every((file) => isWithin(folder, file)) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}
