import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { CommandError } from '../command-error';
import { compile, type TypesOptions } from '../compiler/build';
import { entryOf } from '../compiler/outputs';
import type { Project } from '../compiler/project';
import { printWarning } from '../terminal/warning';
import type { Answers, Findings, Job, Question } from './protocol';

/** Compiles the app and asks about its plan. Warnings are printed; problems are thrown. */
export async function askApp<Asked extends Question>(
  project: Project,
  { app, checksTypes }: TypesOptions,
  question: Asked,
): Promise<Answers[Asked['about']]> {
  const entry = entryOf(project, 'app', app);
  await compile(project, { app: app && resolve(app), checksTypes });
  const { root, rootDir, outDir } = project;
  const { problems, warnings, answer } = await runInspector({ entry, root, rootDir, outDir, question });
  for (const warning of warnings) printWarning(warning);
  if (problems.length === 0) return answer as Answers[Asked['about']];
  const count = problems.length === 1 ? '1 problem' : `${problems.length} problems`;
  throw new CommandError([`The app cannot boot: ${count}.`, ...problems].join('\n\n'));
}

async function runInspector(job: Job): Promise<Findings> {
  const inspector = fork(join(__dirname, 'inspector.js'), {
    cwd: job.root,
    execArgv: ['--enable-source-maps'],
    // What the app prints goes to stderr, so that stdout holds only the answer.
    stdio: ['ignore', process.stderr, process.stderr, 'ipc'],
  });
  let findings: Findings | undefined;
  inspector.on('message', (message: Findings | null) => {
    if (message?.from === 'tramline') findings = message;
  });
  inspector.send(job);
  const [status, signal] = await once(inspector, 'close');
  if (findings) return findings;
  throw new CommandError(
    `The process ended with ${signal ?? `status ${status}`} before ${job.entry.name} had loaded. ` +
      'Importing the app should only define it: no process.exit(), and no waiting for a connection.',
  );
}
