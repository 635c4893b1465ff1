import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { stripVTControlCharacters } from 'node:util';
import { CommandError } from '../command-error';
import type { Project } from './project';
import { compilerArguments, readReport, type Report } from './tsc';

/** The compiler has no other way to tell of a build, so its language is pinned and these lines are read. */
const WATCH = ['--watch', '--preserveWatchOutput', '--locale', 'en'];
const STARTED = /Starting (incremental )?compilation( in watch mode)?\.\.\.$/;
const FINISHED = /Found (\d+) errors?\. Watching for file changes\.$/;

/** TypeScript 6 first reports a deleted file as missing, and then builds again without it. */
const JUST_DELETED = /TS6053: [^]*Matched by (default )?include pattern/;

/** Runs the compiler in watch mode until `signal` aborts. */
export async function watchProject(
  project: Project,
  signal: AbortSignal,
  onStart: () => void,
  onBuild: (succeeded: boolean, report: Report) => void,
): Promise<void> {
  // TypeScript 7's script starts a native program and passes no signal on. Only a group of their own stops both.
  const detached = project.compiler.major >= 7 && process.platform !== 'win32';
  const compiler = spawn(process.execPath, [...compilerArguments(project), ...WATCH], {
    cwd: project.root,
    stdio: ['ignore', 'pipe', 'inherit'],
    detached,
  });
  const stop = (): unknown => (detached ? process.kill(-compiler.pid!) : compiler.kill());
  signal.addEventListener('abort', stop);
  process.on('exit', stop);

  let lines: string[] = [];
  createInterface({ input: compiler.stdout }).on('line', (line) => {
    const plain = stripVTControlCharacters(line);
    const errorCount = FINISHED.exec(plain)?.[1];
    if (signal.aborted) return;
    if (STARTED.test(plain)) {
      lines = [];
      onStart();
    } else if (errorCount === undefined) lines.push(line);
    else if (!JUST_DELETED.test(lines.join('\n'))) onBuild(errorCount === '0', readReport(project, lines));
  });

  await once(compiler, 'exit');
  signal.removeEventListener('abort', stop);
  process.off('exit', stop);
  compiler.stdout.destroy();
  // Ctrl+C reaches the compiler too, and may end it before this process has seen the signal.
  if (signal.aborted || compiler.signalCode === 'SIGINT') return;
  throw new CommandError(`The compiler stopped watching.\n\n${readReport(project, lines).messages}`.trim());
}
