import { statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { outputOf } from '../compiler/outputs';
import type { Project } from '../compiler/project';
import type { Report } from '../compiler/tsc';
import { watchProject } from '../compiler/watch';
import { LiveTypes } from '../fresh-types/live-types';
import type { Findings } from '../fresh-types/reader-process';
import { targetsOf } from '../fresh-types/targets';
import { watchSaves } from '../fresh-types/watch-saves';

/** How long the compiler gets to notice that tramline.gen.ts has changed. */
const NOTICE_MS = 5000;

/** The compiler starts a build 250 ms after a change. If none has started after three times that, none will. */
const NEXT_BUILD_MS = 750;

export interface Build {
  readonly sources: readonly string[];
  readonly warnings: readonly string[];
  readonly failure?: { readonly errors: string; readonly summary: string };
}

export interface BuildListener {
  onBuild(build: Build): void;
  /** The output has changed, and must not be run, because its tramline.gen.ts is stale. Another build follows. */
  onStaleBuild(): void;
  /** The watching has to begin again: the app has begun or ceased to use types, or the compiler missed a change. */
  onOutdated(): void;
}

/** Runs the compiler in watch mode until `signal` aborts, and reads the app's types beside each build. */
export async function watchBuilds(project: Project, signal: AbortSignal, listener: BuildListener): Promise<void> {
  const targets = targetsOf(project);
  const types = new LiveTypes(targets);
  const close = (): void => types.close();
  let overdue: NodeJS.Timeout | undefined;
  let stopWatchingSaves: (() => void) | undefined;
  let latest: { readonly text: string | undefined; readonly findings: Promise<Findings> };

  const onStart = (): void => {
    clearTimeout(overdue);
    // This build may have begun just before a write that came just before the news of it.
    latest = { text: types.isJustWritten ? undefined : types.text, findings: types.refresh() };
  };

  const onEnd = async (succeeded: boolean, report: Report): Promise<void> => {
    const started = latest;
    const findings = await started.findings;
    if (signal.aborted) return;
    if (!isDeepStrictEqual(targetsOf(project), targets)) return listener.onOutdated();
    stopWatchingSaves?.();
    if (targets.length > 0) stopWatchingSaves = watchSaves(report.sources, () => void types.refresh());
    const isWatched = !succeeded || types.files.some((file) => report.sources.includes(file));
    const accept = (): void => listener.onBuild(buildOf(succeeded, report, findings));
    if (types.text === started.text || !isWatched) return accept();
    listener.onStaleBuild();
    if (started !== latest) return;
    // The file may have been written just in time for this build, and then no other follows.
    const wasInTime = types.files.every((file) => changedAt(outputOf(project, file)) >= changedAt(file));
    overdue = wasInTime ? setTimeout(accept, NEXT_BUILD_MS) : setTimeout(listener.onOutdated, NOTICE_MS);
  };

  signal.addEventListener('abort', close);
  try {
    // The compiler would miss a change that comes before it has begun to watch.
    await types.refresh();
    if (!signal.aborted) await watchProject(project, signal, onStart, (...result) => void onEnd(...result));
  } finally {
    clearTimeout(overdue);
    stopWatchingSaves?.();
    signal.removeEventListener('abort', close);
    close();
  }
}

function changedAt(file: string): number {
  return statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** The compiler's errors come first, since they are often the cause of the others. */
function buildOf(succeeded: boolean, { sources, messages }: Report, { errors, warnings }: Findings): Build {
  if (!succeeded) return { sources, warnings, failure: { errors: messages, summary: 'The app does not compile.' } };
  if (errors.length === 0) return { sources, warnings };
  return { sources, warnings, failure: { errors: errors.join('\n\n'), summary: "The app's types cannot be used." } };
}
