import { count, eq, ne } from 'drizzle-orm';
import { AppLogger, Injectable } from 'tramline';
import { Cron } from 'tramline/schedule';
import { Database } from '../database/database';
import { members, projects, tasks, users } from '../database/schema';

/** Writes each mail to the log. To send them, provide another class in its place. */
@Injectable()
export class Mailer {
  constructor(private readonly log: AppLogger) {}

  async send(to: string, text: string): Promise<void> {
    this.log.info({ to, text }, 'A mail was written.');
  }
}

@Injectable()
export class Digest {
  constructor(
    private readonly database: Database,
    private readonly mailer: Mailer,
    private readonly log: AppLogger,
  ) {}

  /** Tells each user how many tasks are open in each of their projects. */
  @Cron(process.env.DIGEST_CRON || '0 2 * * *', { timeZone: 'UTC' })
  async send(): Promise<void> {
    const rows = await this.database.orm
      .select({ email: users.email, project: projects.name, open: count() })
      .from(tasks)
      .innerJoin(projects, eq(projects.id, tasks.projectId))
      .innerJoin(members, eq(members.organisationId, projects.organisationId))
      .innerJoin(users, eq(users.id, members.userId))
      .where(ne(tasks.status, 'done'))
      .groupBy(users.id, projects.id)
      .orderBy(projects.name);

    const mails = new Map<string, string>();
    for (const { email, project, open } of rows)
      mails.set(email, `${mails.get(email) ?? ''}${project}: ${open} open\n`);
    for (const [to, text] of mails) {
      await this.mailer.send(to, text).catch((err: unknown) => this.log.error({ err, to }, 'A mail was not sent.'));
    }
    this.log.info({ mails: mails.size }, 'The digest has run.');
  }
}
