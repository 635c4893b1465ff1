import { index, pgEnum, pgTable, primaryKey, text, timestamp, uuid } from 'drizzle-orm/pg-core';

/** Each role may do all that those before it may. */
export const role = pgEnum('role', ['viewer', 'member', 'owner']);
export const status = pgEnum('status', ['todo', 'doing', 'done']);

export const users = pgTable('users', {
  id: uuid().primaryKey().defaultRandom(),
  email: text().notNull().unique(),
  passwordHash: text('password_hash').notNull(),
});

export const organisations = pgTable('organisations', {
  id: uuid().primaryKey().defaultRandom(),
  name: text().notNull(),
});

export const members = pgTable(
  'members',
  {
    userId: uuid('user_id')
      .notNull()
      .references(() => users.id),
    organisationId: uuid('organisation_id')
      .notNull()
      .references(() => organisations.id),
    role: role().notNull(),
  },
  (table) => [primaryKey({ columns: [table.userId, table.organisationId] })],
);

export const projects = pgTable(
  'projects',
  {
    id: uuid().primaryKey().defaultRandom(),
    organisationId: uuid('organisation_id')
      .notNull()
      .references(() => organisations.id),
    name: text().notNull(),
  },
  (table) => [index().on(table.organisationId)],
);

export const tasks = pgTable(
  'tasks',
  {
    id: uuid().primaryKey().defaultRandom(),
    projectId: uuid('project_id')
      .notNull()
      .references(() => projects.id),
    title: text().notNull(),
    status: status().notNull().default('todo'),
    updatedAt: timestamp('updated_at', { withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [index().on(table.projectId)],
);

export const jobRuns = pgTable(
  'job_runs',
  { job: text().notNull(), dueAt: timestamp('due_at', { withTimezone: true }).notNull() },
  (table) => [primaryKey({ columns: [table.job, table.dueAt] })],
);

export type Role = (typeof role.enumValues)[number];
export type Status = (typeof status.enumValues)[number];
export type Project = typeof projects.$inferSelect;
export type Task = typeof tasks.$inferSelect;
