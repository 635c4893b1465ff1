import type { CronTiming } from './decorators';

/** When a job is due. */
export interface Timetable {
  /** For people to read, such as `every 500 ms`. */
  readonly text: string;
  /** The first tick that is later than `time`. Both are in milliseconds since 1970. */
  after(time: number): number;
}

/** A mistake in the arguments of `@Cron` or `@Every`. */
export class TimetableError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly fix: string,
  ) {
    super(message);
  }
}

const CRON_FIX = "Give the minute, hour, day, month and weekday, as in '30 2 * * *'. Seconds may come first.";

export function everyTimetable(ms: number): Timetable {
  if (!Number.isSafeInteger(ms) || ms < 1) {
    const message = `@Every takes a whole number of milliseconds, of 1 or more, and not ${show(ms)}.`;
    throw new TimetableError('BAD_INTERVAL', message, 'For a minute, write @Every(60_000).');
  }
  return { text: `every ${ms} ms`, after: (time) => (Math.floor(time / ms) + 1) * ms };
}

export function cronTimetable({ expression, options }: CronTiming): Timetable {
  const timeZone = timeZoneOf(options);
  const refusal = (reason: string): TimetableError =>
    new TimetableError('BAD_CRON', `${show(expression)} cannot be used: ${reason.replace(/\.$/, '')}.`, CRON_FIX);
  // croner would take a text with a colon for the date of a single run.
  if (typeof expression !== 'string' || expression.includes(':')) throw refusal('it is not a cron expression');

  const { Cron } = croner();
  let cron: InstanceType<typeof Cron>;
  try {
    // Without a function, it only works out times. `fixedTimeRule` has `30 2,14 * * *` run twice on every day.
    cron = new Cron(expression, {
      timezone: timeZone,
      mode: expression.trim().startsWith('@') ? 'auto' : '5-or-6-parts',
      fixedTimeRule: 'no-wildcard',
      sloppyRanges: true,
    });
  } catch (error) {
    throw refusal((error as Error).message.replace(/^CronPattern: /, ''));
  }
  if (!cron.nextRun()) throw refusal('that day never comes');
  return {
    text: timeZone ? `${expression} in ${timeZone}` : expression,
    after: (time) => cron.nextRun(new Date(time))?.getTime() ?? Infinity,
  };
}

function timeZoneOf(options: CronTiming['options']): string | undefined {
  const fix = "Write { timeZone: 'Europe/Oslo' }, with a name from the IANA database, or 'UTC'.";
  if (typeof options !== 'object' || options === null) {
    throw new TimetableError('BAD_CRON', `${show(options)} is not the options of @Cron.`, fix);
  }
  const { timeZone, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown) throw new TimetableError('BAD_CRON', `@Cron has no option ${unknown}. Its only one is timeZone.`, fix);
  try {
    new Intl.DateTimeFormat('en', { timeZone });
  } catch {
    throw new TimetableError('BAD_TIME_ZONE', `There is no time zone ${show(timeZone)}.`, fix);
  }
  return timeZone;
}

/** Only an app that has a `@Cron` needs it. */
function croner(): typeof import('croner') {
  try {
    return require('croner') as typeof import('croner');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    const message = '@Cron needs the package croner, which is not installed.';
    throw new TimetableError('MISSING_PACKAGE', message, 'Run: npm install croner');
  }
}

function show(value: unknown): string {
  return typeof value === 'string' ? `'${value}'` : String(value);
}
