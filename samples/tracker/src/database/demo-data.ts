import { AppLogger, Injectable } from 'tramline';
import { hashPassword } from '../auth/passwords';
import { Env } from '../env';
import { Database } from './database';
import { members, organisations, projects, tasks, users } from './schema';

/** Gives the database in memory something to show. It leaves a real one alone. */
@Injectable()
export class DemoData {
  constructor(
    private readonly env: Env,
    private readonly database: Database,
    private readonly log: AppLogger,
  ) {}

  async onStart(): Promise<void> {
    if (this.env.DATABASE_URL) return;
    const { orm } = this.database;
    const [email, password] = ['demo@example.com', 'all-aboard'];
    const [user] = await orm
      .insert(users)
      .values({ email, passwordHash: await hashPassword(password) })
      .returning();
    const [organisation] = await orm.insert(organisations).values({ name: 'City Trams' }).returning();
    const organisationId = organisation!.id;
    await orm.insert(members).values({ userId: user!.id, organisationId, role: 'owner' });
    const [project] = await orm.insert(projects).values({ organisationId, name: 'Harbour line' }).returning();
    await orm.insert(tasks).values([
      { projectId: project!.id, title: 'Order the shelters', status: 'todo' },
      { projectId: project!.id, title: 'Lay the track', status: 'doing' },
      { projectId: project!.id, title: 'Survey the route', status: 'done' },
    ]);
    this.log.info(`The data is in memory, and ends with the process. Sign in as ${email}, with ${password}.`);
  }
}
