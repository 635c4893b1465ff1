import { plugin, type InjectionToken, type Plugin, type PluginOptions, type Provider } from '@tramline/http';
import { findJobs } from './find-jobs';
import type { JobClaim } from './job-claim';
import { Claim, Scheduler } from './scheduler';

type Boot = Parameters<NonNullable<PluginOptions['check']>>[0];

/** What `schedule()` takes. */
export interface ScheduleOptions {
  /** An injectable class, or a token, that lets only one instance of the app run each tick. Default: all of them run. */
  claim?: InjectionToken<JobClaim>;
}

/**
 * Runs the methods of the app's providers and controllers that are marked `@Cron` or `@Every`.
 *
 * @example
 * createApp({ plugins: [schedule()] });
 */
export function schedule(options: ScheduleOptions = {}): Plugin {
  const claim = isToken(options?.claim) ? options.claim : undefined;
  return plugin({
    name: 'schedule',
    providers: [Scheduler, ...providersOf(claim)],
    check(boot) {
      checkOptions(options, boot);
      checkJobs(claim !== undefined, boot);
    },
  });
}

/** Like a step, the class needs no `@Injectable()`. A provider of the app's replaces it. */
function providersOf(claim: ScheduleOptions['claim']): Provider[] {
  if (!claim) return [];
  const alias = { provide: Claim, useExisting: claim };
  return typeof claim === 'function' ? [claim as Provider, alias] : [alias];
}

function checkOptions(options: ScheduleOptions, boot: Boot): void {
  const refuse = (message: string, fix: string): void =>
    boot.problem({ code: 'BAD_SCHEDULE', where: 'schedule()', message, fix });
  if (typeof options !== 'object' || options === null) {
    return refuse('Its options are not an object.', 'Write schedule({ claim: TheClass }).');
  }
  for (const name of Object.keys(options).filter((each) => each !== 'claim')) {
    refuse(`It has no option ${name}.`, 'Its only option is claim.');
  }
  // If an undefined claim were passed over, every instance would run every tick.
  if ('claim' in options && !isToken(options.claim)) {
    const fix = 'Give the class itself, or leave the key out. An undefined value often comes from an import cycle.';
    if (options.claim !== undefined) refuse('claim is not a class.', fix);
    else boot.warning({ code: 'UNDEFINED_OPTION', where: 'schedule()', message: 'claim is undefined.', fix });
  }
}

function checkJobs(hasClaim: boolean, boot: Boot): void {
  const { jobs, problems } = findJobs(boot);
  problems.forEach(boot.problem);
  for (const { name, timetables } of jobs) for (const { text } of timetables) boot.list('Jobs', [name, text]);
  if (jobs.length === 0 && problems.length === 0) {
    const message = 'No provider or controller has a method with @Cron or @Every.';
    boot.warning({ code: 'NO_JOBS', where: 'schedule()', message, fix: "List the job's class in providers." });
  }
  for (const job of hasClaim ? jobs : []) {
    if (jobs.find(({ name }) => name === job.name) === job) continue;
    const message = `Another job is called ${job.name} too, so each would take the other's ticks.`;
    boot.problem({ code: 'DUPLICATE_JOB', where: job.use, message, fix: 'Rename one of the classes or methods.' });
  }
}

/** An instance is the likely mistake, and it has the method. */
function isToken(value: unknown): boolean {
  if (typeof value === 'function') return value.prototype !== undefined;
  return typeof value === 'object' && value !== null && 'name' in value && !('claim' in value);
}
