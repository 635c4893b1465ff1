export { Cron, Every, type CronOptions } from './decorators';
export type { JobClaim } from './job-claim';
export { schedule, type ScheduleOptions } from './schedule';
