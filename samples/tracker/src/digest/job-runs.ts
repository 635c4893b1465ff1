import { Injectable } from 'tramline';
import type { JobClaim } from 'tramline/schedule';
import { Database } from '../database/database';
import { jobRuns } from '../database/schema';

/** Of all instances, the one that inserts a tick's row runs it. */
@Injectable()
export class JobRuns implements JobClaim {
  constructor(private readonly database: Database) {}

  async claim(job: string, dueAt: Date): Promise<boolean> {
    const rows = await this.database.orm.insert(jobRuns).values({ job, dueAt }).onConflictDoNothing().returning();
    return rows.length > 0;
  }
}
