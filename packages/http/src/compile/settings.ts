import type { Place, ProblemReport } from '@tramline/core';
import type { AppOptions, Limits, Settings, ShutdownOptions } from '../contracts/app-options';
import { stepProblems } from '../errors/problems/step-problems';
import { trustProxyFault, viewsFault } from '../express/host-app';
import { TypeTable } from '../types/type-table';
import {
  aBoolean,
  aDuration,
  aList,
  anObject,
  anything,
  APP_STEP_OPTIONS,
  aSize,
  aString,
  aTimeout,
  aWholeNumber,
  bodyKinds,
  checkOptions,
  orInfinity,
  type OptionRules,
} from './option-checks';

const MIB = 1024 * 1024;

const DEFAULT_LIMITS: Required<Limits> = {
  body: MIB,
  depth: 64,
  fields: 1000,
  fileSize: 10 * MIB,
  files: 10,
  headersMs: 20_000,
  requestMs: 300_000,
  handlerMs: 60_000,
  sendMs: Infinity,
  keepAliveMs: 72_000,
  forwards: 10,
};

const DEFAULT_SHUTDOWN: ShutdownOptions = { delayMs: 0, drainMs: 10_000, signals: false };

const APP_OPTIONS: OptionRules = {
  ...APP_STEP_OPTIONS,
  controllers: aList,
  types: { text: 'the export `types` of tramline.gen.ts', holds: (value) => Object(value).version === 1 },
  prefix: aString,
  plugins: aList,
  providers: aList,
  overrides: aList,
  caseSensitive: aBoolean,
  strictSlash: aBoolean,
  trustProxy: anything,
  query: { text: "'simple' or 'extended'", holds: (value) => value === 'simple' || value === 'extended' },
  body: { keys: { accept: bodyKinds } },
  validation: {
    keys: { unknown: { text: "'strip' or 'reject'", holds: (value) => value === 'strip' || value === 'reject' } },
  },
  views: { keys: { root: anything, engine: anything, engines: anObject } },
  limits: {
    keys: {
      body: aSize,
      // Checking nested values recurses, so their depth must stay well within the stack.
      depth: aWholeNumber('', 1, 1000),
      fields: orInfinity(aWholeNumber('', 0)),
      fileSize: aSize,
      files: orInfinity(aWholeNumber('', 0)),
      headersMs: aTimeout,
      requestMs: aTimeout,
      handlerMs: aTimeout,
      sendMs: aTimeout,
      keepAliveMs: aTimeout,
      forwards: aWholeNumber('', 0, 100),
    },
  },
  shutdown: { keys: { delayMs: aDuration(0), drainMs: aDuration(0), signals: aBoolean } },
  etag: aBoolean,
  https: anObject,
  nodeShortcuts: aBoolean,
  logger: {
    text: 'false, or an object with info, warn and error methods',
    holds: (value) =>
      value === false || ['info', 'warn', 'error'].every((level) => typeof Object(value)[level] === 'function'),
  },
};

/** Checks an app's options. Those that are bad are reported and left out, so that the boot can find other mistakes. */
export function checkAppOptions(given: AppOptions, place: Place, report: ProblemReport): AppOptions {
  const options = checkOptions(given, APP_OPTIONS, place, report);
  for (const [name, faultOf] of [
    ['trustProxy', trustProxyFault],
    ['views', viewsFault],
    ['https', httpsFault],
  ] as const) {
    const fault = options[name] === undefined ? undefined : faultOf(options[name]);
    if (fault === undefined) continue;
    report.add(stepProblems.UNUSABLE_OPTION(name, fault), place);
    delete options[name];
  }
  return options;
}

function httpsFault(options: unknown): string | undefined {
  try {
    (require('node:tls') as typeof import('node:tls')).createSecureContext(options as object);
    return undefined;
  } catch (error) {
    return `its key or certificate cannot be read (${(error as Error).message}). They must be the files' contents, not their paths.`;
  }
}

/** The settings that checked options come to. */
export function settingsOf(options: AppOptions): Settings {
  return {
    prefix: (options.prefix ?? '').replace(/^(?!\{?\/)/, '/').replace(/\/$/, ''),
    caseSensitive: options.caseSensitive ?? true,
    strictSlash: options.strictSlash ?? false,
    accept: options.body?.accept ?? ['json'],
    unknownFields: options.validation?.unknown ?? 'strip',
    limits: { ...DEFAULT_LIMITS, ...options.limits },
    shutdown: { ...DEFAULT_SHUTDOWN, ...options.shutdown },
    etag: options.etag ?? false,
    nodeShortcuts: options.nodeShortcuts ?? true,
    types: options.types && new TypeTable(options.types),
  };
}
