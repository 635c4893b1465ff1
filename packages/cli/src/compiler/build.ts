import { relative } from 'node:path';
import { packageManagerOf } from '../app/package-manager';
import { CommandError } from '../command-error';
import { runProcess } from '../run-process';
import { withProgress } from '../terminal/progress';
import { printWarning } from '../terminal/warning';
import { finishOutput, forgetEarlierBuilds, missingOutputs } from './finish-output';
import { loadProject, type Project, type ProjectOptions } from './project';
import { startWarnings } from './start-warnings';
import { compilerArguments, readReport } from './tsc';

export async function build(options: ProjectOptions): Promise<void> {
  const project = await loadProject(options);
  await compile(project);
  console.log(`Compiled into ${relative(process.cwd(), project.outDir)}.`);
}

/** Brings the output up to date with the sources. If they do not compile, it is left as it was. */
export async function compile(project: Project): Promise<void> {
  const sources = await withProgress('Compiling', async () => {
    const compiled = await runCompiler(project);
    if (missingOutputs(project, compiled).length === 0) return compiled;
    forgetEarlierBuilds(project);
    return runCompiler(project);
  });
  for (const warning of [...finishOutput(project, sources), ...startWarnings(project, sources)]) printWarning(warning);
}

async function runCompiler(project: Project): Promise<readonly string[]> {
  const { succeeded, output } = await runProcess(process.execPath, compilerArguments(project), { cwd: project.root });
  const { sources, messages } = readReport(project, output.split(/\r?\n/));
  if (succeeded) return sources;
  const isUnbuilt = /\bTS6305\b/.test(messages);
  const { exec } = packageManagerOf(project.root);
  const advice = isUnbuilt ? `\n\nBuild the projects in "references" first, with "${exec} tsc --build".` : '';
  throw new CommandError(`The app does not compile.\n\n${messages}${advice}`);
}
