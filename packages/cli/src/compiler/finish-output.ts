import { rmSync, statSync } from 'node:fs';
import { relative } from 'node:path';
import { copyAssets } from '../assets/copy-assets';
import { CommandError } from '../command-error';
import { isFile } from '../files/paths';
import { rewriteImports, type ImportProblem } from '../imports/rewrite-imports';
import { isCompiled, outputOf, removeStaleControllers } from './outputs';
import type { Project } from './project';

/**
 * An incremental compiler does not write again what it has written before, even if that has been deleted since. If
 * some output is missing, this makes it forget, and returns true: it must then be started again.
 */
export function forgetLostOutput(project: Project, sources: readonly string[]): boolean {
  const isLost = sources.some((source) => isFile(source) && !isFile(outputOf(project, source)));
  if (isLost) rmSync(project.buildInfo, { force: true });
  return isLost;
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
  if (problems.length > 0) throw new CommandError(`The compiled app would not run.\n\n${describe(problems, project)}`);
  return warnings;
}

/** One wrong option gives the same message for every file, so each is shown once. */
function describe(problems: readonly ImportProblem[], { root }: Project): string {
  const places = new Map<string, string>();
  for (const { source, message } of problems) if (!places.has(message)) places.set(message, relative(root, source));
  return [...places].map(([message, place]) => `${place}: ${message}`).join('\n');
}
