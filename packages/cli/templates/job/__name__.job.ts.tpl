import { AppLogger, Injectable } from 'tramline';
import { Cron } from 'tramline/schedule';

@Injectable()
export class {{Name}}Job {
  constructor(private readonly log: AppLogger) {}

  /** Runs every day at 03:00. */
  @Cron('0 3 * * *', { timeZone: 'UTC' })
  run(): void {
    this.log.info('The job has run.');
  }
}
