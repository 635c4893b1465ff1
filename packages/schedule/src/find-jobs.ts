import type { Discovery, MarkerUse } from '@tramline/http';
import { CronMarker, EveryMarker } from './decorators';
import { cronTimetable, everyTimetable, TimetableError, type Timetable } from './timetable';

/** A method that has one or more of `@Cron` and `@Every`. */
export interface JobPlan {
  /** Such as `Digest.send`. It is the same in every instance of the app. */
  readonly name: string;
  readonly use: MarkerUse;
  readonly timetables: Timetable[];
}

interface JobProblem {
  readonly code: string;
  readonly where: MarkerUse;
  readonly message: string;
  readonly fix: string;
}

export function findJobs(finder: Pick<Discovery, 'find'>): { jobs: JobPlan[]; problems: JobProblem[] } {
  const jobs: JobPlan[] = [];
  const problems: JobProblem[] = [];
  const add = <Value>(use: MarkerUse<Value>, timetableOf: (value: Value) => Timetable): void => {
    if (use.method === undefined) {
      const message = '@Cron and @Every run a method, and this one stands on a class.';
      return void problems.push({ code: 'JOB_ON_CLASS', where: use, message, fix: 'Put it on the method to run.' });
    }
    try {
      const timetable = timetableOf(use.value);
      const job = jobs.find((each) => isSameMethod(each.use, use));
      if (job) job.timetables.push(timetable);
      else jobs.push({ name: `${use.class.name}.${String(use.method)}`, use, timetables: [timetable] });
    } catch (error) {
      if (!(error instanceof TimetableError)) throw error;
      problems.push({ code: error.code, where: use, message: error.message, fix: error.fix });
    }
  };
  for (const use of finder.find(CronMarker)) add(use, cronTimetable);
  for (const use of finder.find(EveryMarker)) add(use, everyTimetable);
  return { jobs, problems };
}

export function isSameMethod(a: MarkerUse, b: MarkerUse): boolean {
  return a.class === b.class && a.method === b.method;
}
