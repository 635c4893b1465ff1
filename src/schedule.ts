// The public API of `tramline/schedule`. Every name here is a promise to users.

import './provide-require';

export { Cron, Every, schedule } from '@tramline/schedule';
export type { CronOptions, JobClaim, ScheduleOptions } from '@tramline/schedule';
