import { rmSync, statSync } from 'node:fs';
import { relative } from 'node:path';
import { copyAssets } from '../assets/copy-assets';
import { CommandError } from '../command-error';
import { isFile } from '../files/paths';
import { rewriteImports, type ImportProblem } from '../imports/rewrite-imports';
import { isCompiled, outputOf, removeStaleControllers } from './outputs';
import type { Project } from './project';

export function missingOutputs(project: Project, sources: readonly string[]): string[] {
  return sources
    .filter(isFile)
    .map((source) => outputOf(project, source))
    .filter((output) => !isFile(output));
}

/** An incremental compiler does not write again what it has written before, even if that has been deleted since. */
export function forgetEarlierBuilds({ buildInfo }: Project): void {
  rmSync(buildInfo, { force: true });
}

/**
 * Does what the compiler leaves undone for its output to run, and returns warnings. `finished` has the time at which
 * each file was last written, so that a later call reads only those that have changed.
 */
export function finishOutput(
  project: Project,
  sources: readonly string[],
  finished = new Map<string, number>(),
): readonly string[] {
  removeStaleControllers(project);
  const { copies, warnings } = copyAssets(project, sources);

  const compiled = [
    ...project.references.flatMap((config) =>
      config.files.filter((file) => isCompiled(config, file)).map((source) => ({ config, source })),
    ),
    ...sources.map((source) => ({ config: project, source })),
  ].map((file) => ({ ...file, output: outputOf(file.config, file.source) }));
  const outputs = new Map([...copies, ...compiled.map(({ source, output }) => [source, output] as const)]);

  const problems = compiled.flatMap(({ config, source, output }) => {
    const isScript = /\.[cm]?js$/.test(output) && output !== source && isFile(output);
    if (!isScript || finished.get(output) === statSync(output).mtimeMs) return [];
    const found = rewriteImports(config, source, outputs);
    if (found.length === 0) finished.set(output, statSync(output).mtimeMs);
    // Only a part of another project may be in use, and its imports are not this app's to mend.
    return config === project ? found : [];
  });
  const failures = describe(
    problems.filter(({ isWarning }) => !isWarning),
    project,
  );
  if (failures.length > 0) throw new CommandError(['The compiled app would not run.\n', ...failures].join('\n'));
  return [...warnings, ...describe(problems, project)];
}

/** One wrong option gives the same message for every file, so each is shown once. */
function describe(problems: readonly ImportProblem[], { root }: Project): string[] {
  const places = new Map<string, string>();
  for (const { source, message } of problems) if (!places.has(message)) places.set(message, relative(root, source));
  return [...places].map(([message, place]) => `${place}: ${message}`);
}
