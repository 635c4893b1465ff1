import { relative } from 'node:path';
import { packageManagerOf } from '../app/package-manager';
import { CommandError } from '../command-error';
import { targetsOf } from '../fresh-types/targets';
import { runProcess } from '../run-process';
import { withProgress } from '../terminal/progress';
import { printWarning } from '../terminal/warning';
import { reportTypes, requireFreshTypes, writeTypes } from '../types/index';
import { finishOutput, forgetEarlierBuilds, missingOutputs } from './finish-output';
import { loadProject, type Project, type ProjectOptions } from './project';
import { startWarnings } from './start-warnings';
import { compilerArguments, readReport } from './tsc';

export async function build(options: ProjectOptions): Promise<void> {
  const project = await loadProject(options);
  await compile(project);
  console.log(`Compiled into ${relative(process.cwd(), project.outDir)}.`);
}

export interface TypesOptions {
  /** The app's definition, if the user has named one. */
  app?: string;
  /** Fail on a stale tramline.gen.ts, and do not write it. */
  checksTypes?: boolean;
}

/** Brings tramline.gen.ts and the output up to date with the sources. If they do not compile, the output is left as it was. */
export async function compile(project: Project, options: TypesOptions = {}): Promise<void> {
  await settleTypes(project, options);
  const sources = await withProgress('Compiling', async () => {
    const compiled = await runCompiler(project);
    if (missingOutputs(project, compiled).length === 0) return compiled;
    forgetEarlierBuilds(project);
    return runCompiler(project);
  });
  for (const warning of [...finishOutput(project, sources), ...startWarnings(project, sources)]) printWarning(warning);
}

async function settleTypes(project: Project, { app, checksTypes }: TypesOptions): Promise<void> {
  for (const target of targetsOf(project, app)) {
    if (checksTypes) {
      requireFreshTypes(target);
      continue;
    }
    const result = writeTypes(target);
    if (result.changed) console.error(`Wrote ${relative(process.cwd(), result.file)}.`);
    // The compiler's errors come first, since they are often the cause of the others.
    if (result.errors.length > 0) await runCompiler(project, ['--noEmit']);
    reportTypes(result);
  }
}

async function runCompiler(project: Project, flags: readonly string[] = []): Promise<readonly string[]> {
  const args = [...compilerArguments(project), ...flags];
  const { succeeded, output } = await runProcess(process.execPath, args, { cwd: project.root });
  const { sources, messages } = readReport(project, output.split(/\r?\n/));
  if (succeeded) return sources;
  const isUnbuilt = /\bTS6305\b/.test(messages);
  const { exec } = packageManagerOf(project.root);
  const advice = isUnbuilt ? `\n\nBuild the projects in "references" first, with "${exec} tsc --build".` : '';
  throw new CommandError(`The app does not compile.\n\n${messages}${advice}`);
}
