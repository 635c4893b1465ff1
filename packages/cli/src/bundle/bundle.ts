import type { BuildFailure, BuildOptions, BuildResult } from './load-esbuild';
import { basename, dirname, join, relative } from 'node:path';
import { packageScope } from '../app/manifest';
import { CommandError } from '../command-error';
import { compile } from '../compiler/build';
import { entryOf } from '../compiler/outputs';
import { loadProject, type Project, type ProjectOptions } from '../compiler/project';
import { isFile } from '../files/paths';
import { withProgress } from '../terminal/progress';
import { printWarning } from '../terminal/warning';
import { appModules, type AppModules } from './app-modules';
import { filesBeside, localPackagesOf, manifestOf, pathToCopy } from './files-beside';
import { entryFor, FORMAT_OPTIONS, type Format } from './formats';
import { jsonAsText } from './json-as-text';
import { loadEsbuild, type Esbuild } from './load-esbuild';
import { outputFolder, writeOutput } from './output-folder';
import { packageRules } from './package-rules';
import { readSettings } from './read-settings';
import { bundleWarnings } from './warnings';

export interface BundleOptions extends ProjectOptions {
  main?: string;
  format?: Format;
  external?: string[];
  copy?: string[];
  out?: string;
}

/** Compiles the app, and joins the compiler's output, which has the decorator metadata, with its packages. */
export async function bundle(options: BundleOptions): Promise<void> {
  const project = await loadProject(options);
  const esbuild = loadEsbuild(project.root);
  const main = entryOf(project, 'main', options.main);
  const folder = outputFolder(project, options.out);
  const packages = packageRules(project, options.external ?? []);
  const given = (options.copy ?? []).map((path) => pathToCopy(path, project.root));
  await compile(project);
  if (!isFile(main.compiled)) throw new CommandError(`The config does not include ${main.name}.`);

  const ownFormat = formatOf(main.compiled);
  const format = options.format ?? ownFormat;
  const outfile = join(folder, basename(main.compiled).replace(/\.\w+$/, format === 'esm' ? '.mjs' : '.cjs'));
  const settings = readSettings(project);
  const modules: AppModules = { project, main: main.compiled, settings };

  const { outputFiles, metafile, warnings } = await withProgress('Bundling', () =>
    runEsbuild(esbuild, project, {
      ...FORMAT_OPTIONS[format],
      ...entryFor(main.compiled, ownFormat, format),
      outfile,
      plugins: [appModules(modules), packages.plugin, jsonAsText],
    }),
  );
  const inputs = Object.keys(metafile.inputs).map((name) => join(project.root, name));
  const copied = [...new Set([...settings.folders, ...given, ...localPackagesOf(project, packages.external)])];
  const beside = filesBeside(project, copied, inputs, folder);
  const written = new Map(outputFiles.map(({ path, contents }) => [relative(folder, path), contents]));
  if (packages.external.size > 0) written.set('package.json', manifestOf(project, packages.external));
  writeOutput(folder, written, beside.copies);

  const fromEsbuild = await esbuild.formatMessages(warnings, { kind: 'warning' });
  const all = [...beside.warnings, ...bundleWarnings(project, settings, inputs, copied), ...fromEsbuild];
  for (const warning of all) printWarning(warning.trim());
  console.log(`Bundled into ${relative(process.cwd(), outfile)}.`);
  if (beside.folders.length > 0) console.log(`Copied beside it: ${beside.folders.join(', ')}.`);
  if (packages.external.size > 0) {
    const names = [...packages.external.keys()].sort().join(', ');
    console.log(`Left external: ${names}. Install them from the package.json beside it, on the system that runs it.`);
  }
}

function formatOf(file: string): Format {
  if (/\.[cm]js$/.test(file)) return file.endsWith('.mjs') ? 'esm' : 'cjs';
  return packageScope(dirname(file)).manifest.type === 'module' ? 'esm' : 'cjs';
}

async function runEsbuild(
  esbuild: Esbuild,
  { root, options: compilerOptions }: Project,
  options: BuildOptions,
): Promise<BuildResult<{ write: false; metafile: true }>> {
  const { sourceMap, inlineSourceMap } = compilerOptions as { sourceMap?: boolean; inlineSourceMap?: boolean };
  try {
    return await esbuild.build({
      ...options,
      absWorkingDir: root,
      bundle: true,
      platform: 'node',
      // The compiler has already applied the config's target and aliases.
      target: 'esnext',
      tsconfigRaw: {},
      // Routes, logs and the OpenAPI document show the names of classes, and two files may use the same name.
      keepNames: true,
      loader: { '.node': 'copy' },
      sourcemap: Boolean(sourceMap || inlineSourceMap),
      sourcesContent: false,
      logLevel: 'silent',
      write: false,
      metafile: true,
    });
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (!errors) throw error;
    const messages = await esbuild.formatMessages(
      errors.map((message) => ({ ...message, notes: [] })),
      { kind: 'error' },
    );
    const advice = errors.some(({ text }) => /top-level await/i.test(text))
      ? 'Only an ES module can await at the top level: add --format esm.'
      : 'To leave a package out of the bundle, add --external <package>.';
    throw new CommandError(`The app cannot be bundled.\n\n${messages.join('')}${advice}`);
  }
}
