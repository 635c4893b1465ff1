import { relative } from 'node:path';
import { CommandError } from '../command-error';
import { runProcess } from '../run-process';
import { hasColour } from '../terminal/colour';
import { withProgress } from '../terminal/progress';
import { removeStaleControllers } from './outputs';
import { loadProject, type Project, type ProjectOptions } from './project';

export async function build(options: ProjectOptions): Promise<void> {
  const project = await loadProject(options);
  await compile(project);
  console.log(`Compiled into ${relative(process.cwd(), project.outDir)}.`);
}

/** Brings the output up to date with the sources, or leaves it as it was. */
export async function compile(project: Project): Promise<void> {
  const { succeeded, output } = await withProgress('Compiling', () =>
    runProcess(process.execPath, compilerArguments(project), { cwd: project.root }),
  );
  if (!succeeded) throw new CommandError(`The app does not compile.\n\n${output}`);
  removeStaleControllers(project);
}

export function compilerArguments({ tsc }: Project): string[] {
  return [...tsc, '--noEmitOnError', '--pretty', String(hasColour(process.stderr))];
}
