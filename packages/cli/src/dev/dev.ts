import { statSync } from 'node:fs';
import { join } from 'node:path';
import { watchAssets } from '../assets/watch-assets';
import { CommandError } from '../command-error';
import { finishOutput, forgetEarlierBuilds, missingOutputs } from '../compiler/finish-output';
import { entryOf, type Entry } from '../compiler/outputs';
import { loadProject, type Project, type ProjectOptions } from '../compiler/project';
import { paint } from '../terminal/colour';
import { stopSignal } from '../terminal/stop-signal';
import { printWarning } from '../terminal/warning';
import { appEnvironment, watchEnvironment } from './app-environment';
import { DevServer } from './dev-server';
import { inspectorFlags, type InspectorOptions } from './inspector-flags';
import { watchBuilds } from './watch-builds';

export interface DevOptions extends ProjectOptions, InspectorOptions {
  main?: string;
}

export async function dev(options: DevOptions): Promise<void> {
  const nodeFlags = inspectorFlags(options);
  let project = await loadProject(options);
  const signal = stopSignal();
  const server = new DevServer(project.root, nodeFlags, (how) => {
    if (!signal.aborted) say('yellow', `The app ended with ${how}. Waiting for a change.`);
  });

  try {
    let isFullBuild = false;
    while (!signal.aborted) {
      const ending = await serveBuilds(project, entryOf(project, 'main', options.main), server, signal, isFullBuild);
      if (ending === 'stopped') break;
      isFullBuild = ending === 'output lost';
      if (isFullBuild) forgetEarlierBuilds(project);
      if (ending === 'config changed') project = await loadProject(options);
    }
  } finally {
    await server.stop();
  }
}

type Ending = 'stopped' | 'config changed' | 'output lost';

/** Restarts the server after each good build, for as long as one compiler process will do. */
async function serveBuilds(
  project: Project,
  main: Entry,
  server: DevServer,
  signal: AbortSignal,
  isFullBuild: boolean,
): Promise<Ending> {
  const outdated = new AbortController();
  const stopCompiler = (): void => outdated.abort('stopped');
  const version = configVersion(project);
  const finished = new Map<string, number>();
  const warned = new Set<string>();
  let unwritten: ReadonlySet<string> | undefined;
  let watchers: (() => void)[] = [];
  const stopWatchers = (): void => watchers.splice(0).forEach((stop) => stop());

  const warnOnce = (warnings: readonly string[]): void => {
    for (const warning of warnings) {
      if (!warned.has(warning)) printWarning(warning);
      warned.add(warning);
    }
  };

  const fail = (errors: string, summary: string): void => {
    console.error(`\n${errors}\n`);
    say('red', `${summary} ${server.isRunning ? 'The last good server is still up.' : 'Waiting for a change.'}`);
  };

  const start = (sources: readonly string[], cause: string): void => {
    if (configVersion(project) !== version) return outdated.abort('config changed');
    // What is missing after a full build is never written, as with a linked package. Else this would go on for ever.
    unwritten ??= new Set(isFullBuild ? missingOutputs(project, sources) : []);
    if (missingOutputs(project, sources).some((file) => !unwritten!.has(file))) return outdated.abort('output lost');
    let env: NodeJS.ProcessEnv;
    try {
      warnOnce(finishOutput(project, sources, finished));
      env = appEnvironment(project.root);
    } catch (error) {
      // A file may go away while it is copied, as when a branch is checked out. Another change then follows.
      if (!(error instanceof CommandError) && !(error as NodeJS.ErrnoException).syscall) throw error;
      return fail((error as Error).message, 'The app cannot start.');
    }
    say('dim', `${cause} ${server.isRunning ? 'Restarting' : 'Starting'} ${main.name}.`);
    void server.restart(main.compiled, env);
  };

  say('dim', 'Compiling…');
  signal.addEventListener('abort', stopCompiler);
  try {
    await watchBuilds(project, outdated.signal, {
      onBuild({ sources, warnings, failure }) {
        stopWatchers();
        if (failure) return fail(failure.errors, failure.summary);
        warnOnce(warnings);
        watchers = [
          watchAssets(project, sources, () => start(sources, 'Copied.')),
          watchEnvironment(project.root, () => start(sources, '.env changed.')),
        ];
        start(sources, 'Compiled.');
      },
      onStaleBuild: stopWatchers,
      onOutdated: () => outdated.abort('config changed'),
    });
  } finally {
    stopWatchers();
    signal.removeEventListener('abort', stopCompiler);
  }
  return outdated.signal.reason ?? 'stopped';
}

/** Changes whenever a file that the project was loaded from does. */
function configVersion({ root, configFiles }: Project): string {
  const files = [...configFiles, join(root, 'package.json')];
  return files.map((file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs).join();
}

/** Marked, since the app prints to the same terminal. */
function say(style: 'dim' | 'yellow' | 'red', text: string): void {
  console.error(paint(style, `[tramline] ${text}`, process.stderr));
}
