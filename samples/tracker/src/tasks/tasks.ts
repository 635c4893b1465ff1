import { Allow } from 'class-validator';
import { and, eq, sql } from 'drizzle-orm';
import { Injectable, NotFoundError } from 'tramline';
import { Topics } from 'tramline/ws';
import { Database } from '../database/database';
import { tasks, type Status, type Task } from '../database/schema';
import { IsText } from '../is-text';

export class NewTask {
  @IsText(200) title!: string;
  @Allow() status?: Status;
}

/** A path may spell a UUID in capitals, and it is still the same project. */
export const topicOf = (projectId: string): string => `project:${projectId.toLowerCase()}`;

@Injectable()
export class Tasks {
  constructor(
    private readonly database: Database,
    private readonly topics: Topics,
  ) {}

  list(projectId: string): Promise<Task[]> {
    return this.database.orm
      .select()
      .from(tasks)
      .where(eq(tasks.projectId, projectId))
      .orderBy(tasks.updatedAt, tasks.id);
  }

  async add(projectId: string, task: NewTask): Promise<Task> {
    const rows = await this.database.orm
      .insert(tasks)
      .values({ ...task, projectId })
      .returning();
    return this.announce('added', rows);
  }

  async change(projectId: string, id: string, changes: Partial<NewTask>): Promise<Task> {
    const values = { ...changes, updatedAt: sql`now()` };
    return this.announce(
      'changed',
      await this.database.orm.update(tasks).set(values).where(one(projectId, id)).returning(),
    );
  }

  async remove(projectId: string, id: string): Promise<void> {
    this.announce('removed', await this.database.orm.delete(tasks).where(one(projectId, id)).returning());
  }

  private announce(event: string, [task]: Task[]): Task {
    if (!task) throw new NotFoundError('The project has no such task.');
    this.database.afterCommit(() => this.topics.publish(topicOf(task.projectId), event, task));
    return task;
  }
}

/** The guard has checked the project, so a task of another one must not match. */
const one = (projectId: string, id: string) => and(eq(tasks.projectId, projectId), eq(tasks.id, id));
