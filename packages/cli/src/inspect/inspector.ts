// The process that loads the app. Whatever the app's modules print, start or leave open ends with it.
import { formatProblem, inspectApp, type AppOptions, type BootProblem, type CompiledApp } from '@tramline/http';
import { pathToFileURL } from 'node:url';
import { listRoutes, tellRequest } from './answers';
import { explainImportCycle } from './import-cycle';
import { loadFailure, noDefinition } from './load-problems';
import type { Findings, Job, Question } from './protocol';

// A signal or a crash may take the command away, and the app's handles would keep this process for ever.
process.once('disconnect', () => process.exit(1));
process.once('message', async (job: Job) => {
  // With the channel idle, a top-level await that can never settle ends the process instead of hanging it.
  process.channel!.unref();
  process.send!(await examine(job), () => process.exit(0));
});

async function examine(job: Job): Promise<Findings> {
  const describe = (problem: BootProblem): string => formatProblem(explainImportCycle(problem, job));
  const failure = (problem: BootProblem): Findings => ({
    from: 'tramline',
    problems: [describe(problem)],
    warnings: [],
  });

  let definition: unknown;
  try {
    definition = await loadDefaultExport(job.entry.compiled);
  } catch (error) {
    return failure(loadFailure(job.entry, error));
  }
  if (!isPlainObject(definition)) return failure(noDefinition(job.entry));

  const inspection = await inspectApp(definition, { where: job.entry.name, position: undefined });
  const unknown =
    job.question.about === 'document' && (await import('@tramline/openapi')).unknownResultsOf(inspection.table.plan);
  return {
    from: 'tramline',
    // One cycle fails every controller that imports a part of it.
    problems: [...new Set(inspection.problems.map(describe))],
    warnings: [...inspection.warnings, ...(unknown ? [unknown] : [])].map(describe),
    answer: inspection.problems.length === 0 ? await answer(job.question, inspection) : undefined,
  };
}

async function loadDefaultExport(file: string): Promise<unknown> {
  const exported = (await import(pathToFileURL(file).href)).default;
  // The default export of a CommonJS module is the whole of `exports`.
  return exported?.__esModule ? exported.default : exported;
}

function isPlainObject(value: unknown): value is AppOptions {
  return value != null && Object.getPrototypeOf(value) === Object.prototype;
}

async function answer(question: Question, { table, listings }: CompiledApp): Promise<unknown> {
  switch (question.about) {
    case 'routes':
      return { ...listRoutes(table.plan), listings: [...listings] };
    case 'request':
      return tellRequest(table, question.method, question.url);
    case 'document': {
      const { documentOf } = await import('@tramline/openapi');
      return documentOf(table.plan, { title: question.title, version: question.version });
    }
  }
}
