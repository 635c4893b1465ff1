// Written by "tramline types". Commit it, and do not edit it: run the command again.
/* eslint-disable */
import type { AppTypes, ControllerEntry } from 'tramline';
import { AccountsController, Credentials } from './auth/accounts.controller';
// prettier-ignore
import { Named, NewMember, OrganisationsController } from './organisations/organisations.controller';
import { LiveController } from './tasks/live.controller';
import { TasksController } from './tasks/tasks.controller';
import { AppLogger } from 'tramline';
import { Topics } from 'tramline/ws';
import { HasRole } from './auth/roles';
import { SignedIn } from './auth/signed-in';
import { Tokens } from './auth/tokens';
import { Database } from './database/database';
import { DemoData } from './database/demo-data';
import { Transaction } from './database/transaction';
import { Digest, Mailer } from './digest/digest';
import { JobRuns } from './digest/job-runs';
import { Env } from './env';
import { NewTask, Tasks } from './tasks/tasks';

/** The controllers that the *.controller.* files below this folder export. */
// prettier-ignore
export const controllers: ControllerEntry[] = [
  AccountsController,
  OrganisationsController,
  LiveController,
  TasksController,
];

// prettier-ignore
type Folder =
  | 'auth'
  | 'organisations'
  | 'tasks';

// prettier-ignore
const folders: Record<Folder, ControllerEntry[]> = {
  auth: [AccountsController],
  organisations: [OrganisationsController],
  tasks: [LiveController, TasksController],
};

/** The controllers below one subfolder. */
// prettier-ignore
export function controllersIn(folder: Folder): ControllerEntry[] {
  if (Object.keys(folders).indexOf(folder) >= 0) return folders[folder];
  throw new Error('tramline.gen.ts knows no controller below "' + folder + '". Run "tramline types".');
}

/** The app's types, for `defineApp({ types })`. */
// prettier-ignore
export const types: AppTypes = {
  version: 1,
  source: { app: 'src/app.ts' },
  named: {
    Credentials: {
      type: {
        kind: 'object',
        class: Credentials,
        fields: [{ name: 'email', type: 'string' }, { name: 'password', type: 'string' }],
      },
    },
    Env: {
      type: {
        kind: 'object',
        class: Env,
        fields: [
          { name: 'PORT', type: 'number', optional: true, hasDefault: true },
          { name: 'HOST', type: 'string', optional: true, hasDefault: true },
          { name: 'DATABASE_URL', type: 'string', optional: true },
          { name: 'REDIS_URL', type: 'string', optional: true },
          {
            name: 'JWT_SECRET',
            type: 'string',
            optional: true,
            description: 'Where the accounts outlive the process, their tokens must too.',
          },
        ],
      },
    },
    Named: { type: { kind: 'object', class: Named, fields: [{ name: 'name', type: 'string' }] } },
    NewMember: {
      type: {
        kind: 'object',
        class: NewMember,
        fields: [{ name: 'email', type: 'string' }, { name: 'role', type: { ref: 'Role' } }],
      },
    },
    NewTask: {
      type: {
        kind: 'object',
        class: NewTask,
        fields: [{ name: 'title', type: 'string' }, { name: 'status', type: { ref: 'Status' }, optional: true }],
      },
    },
    Project: {
      type: {
        kind: 'object',
        fields: [
          { name: 'id', type: 'string' },
          { name: 'organisationId', type: 'string' },
          { name: 'name', type: 'string' },
        ],
      },
    },
    Role: {
      type: {
        kind: 'union',
        members: [
          { kind: 'literal', value: 'member' },
          { kind: 'literal', value: 'owner' },
          { kind: 'literal', value: 'viewer' },
        ],
      },
    },
    Session: {
      description: 'The row also has the password\'s hash. It is never sent, because this type lacks it.',
      type: {
        kind: 'object',
        fields: [
          {
            name: 'user',
            type: { kind: 'object', fields: [{ name: 'id', type: 'string' }, { name: 'email', type: 'string' }] },
          },
          { name: 'token', type: 'string' },
        ],
      },
    },
    Status: {
      type: {
        kind: 'union',
        members: [
          { kind: 'literal', value: 'doing' },
          { kind: 'literal', value: 'done' },
          { kind: 'literal', value: 'todo' },
        ],
      },
    },
    Task: {
      type: {
        kind: 'object',
        fields: [
          { name: 'id', type: 'string' },
          { name: 'projectId', type: 'string' },
          { name: 'title', type: 'string' },
          { name: 'status', type: { ref: 'Status' } },
          { name: 'updatedAt', type: 'date' },
        ],
      },
    },
  },
  classes: [
    {
      class: AccountsController,
      name: 'AccountsController',
      inject: [{ class: Database }, { class: Tokens }],
      methods: {
        signIn: {
          summary: 'Gives a token, and sets it as a cookie too.',
          parameters: [{ type: { ref: 'Credentials' }, class: Credentials }, {}],
          returns: { ref: 'Session' },
        },
        signUp: { parameters: [{ type: { ref: 'Credentials' }, class: Credentials }], returns: { ref: 'Session' } },
      },
    },
    { class: Credentials, name: 'Credentials', instance: { ref: 'Credentials' } },
    { class: Database, name: 'Database', inject: [{ class: Env }, { class: AppLogger }] },
    {
      class: DemoData,
      name: 'DemoData',
      description: 'Gives the database in memory something to show. It leaves a real one alone.',
      inject: [{ class: Env }, { class: Database }, { class: AppLogger }],
    },
    {
      class: Digest,
      name: 'Digest',
      inject: [{ class: Database }, { class: Mailer }, { class: AppLogger }],
      methods: {
        send: {
          summary: 'Tells each user how many tasks are open in each of their projects.',
          parameters: [],
          returns: 'undefined',
        },
      },
    },
    { class: Env, name: 'Env', instance: { ref: 'Env' } },
    {
      class: HasRole,
      name: 'HasRole',
      description: 'Checks the user\'s role in the organisation that the path names, directly or through one of its projects.',
      inject: [{ class: Database }],
    },
    {
      class: JobRuns,
      name: 'JobRuns',
      description: 'Of all instances, the one that inserts a tick\'s row runs it.',
      inject: [{ class: Database }],
    },
    {
      class: LiveController,
      name: 'LiveController',
      description: 'The same events over a WebSocket. Writes go over HTTP, where each has its transaction.',
      methods: { watch: { parameters: [{ type: 'string' }, {}], returns: 'undefined' } },
    },
    {
      class: Mailer,
      name: 'Mailer',
      description: 'Writes each mail to the log. To send them, provide another class in its place.',
      inject: [{ class: AppLogger }],
    },
    { class: Named, name: 'Named', instance: { ref: 'Named' } },
    { class: NewMember, name: 'NewMember', instance: { ref: 'NewMember' } },
    { class: NewTask, name: 'NewTask', instance: { ref: 'NewTask' } },
    {
      class: OrganisationsController,
      name: 'OrganisationsController',
      inject: [{ class: Database }],
      methods: {
        addMember: {
          parameters: [{ type: 'string' }, { type: { ref: 'NewMember' }, class: NewMember }],
          returns: 'undefined',
        },
        addProject: {
          parameters: [{ type: 'string' }, { type: { ref: 'Named' }, class: Named }],
          returns: { ref: 'Project' },
        },
        create: {
          summary: 'Makes an organisation, with the user as its owner.',
          parameters: [{ type: { ref: 'Named' }, class: Named }, {}],
          returns: { kind: 'object', fields: [{ name: 'id', type: 'string' }, { name: 'name', type: 'string' }] },
        },
        projects: {
          summary: 'The projects of all the user\'s organisations.',
          parameters: [{}],
          returns: {
            kind: 'list',
            element: {
              kind: 'object',
              fields: [
                { name: 'id', type: 'string' },
                { name: 'organisationId', type: 'string' },
                { name: 'name', type: 'string' },
                { name: 'organisation', type: 'string' },
                { name: 'role', type: { ref: 'Role' } },
              ],
            },
          },
        },
      },
    },
    { class: SignedIn, name: 'SignedIn', inject: [{ class: Tokens }] },
    { class: Tasks, name: 'Tasks', inject: [{ class: Database }, { class: Topics }] },
    {
      class: TasksController,
      name: 'TasksController',
      inject: [{ class: Tasks }, { class: Topics }],
      methods: {
        add: {
          parameters: [{ type: 'string' }, { type: { ref: 'NewTask' }, class: NewTask }],
          returns: { ref: 'Task' },
        },
        change: {
          parameters: [
            { type: 'string' },
            { type: 'string' },
            {
              type: {
                kind: 'object',
                fields: [
                  { name: 'title', type: 'string', optional: true, from: NewTask },
                  { name: 'status', type: { ref: 'Status' }, optional: true, from: NewTask },
                ],
              },
            },
          ],
          returns: { ref: 'Task' },
        },
        events: {
          summary: 'The events `added`, `changed` and `removed`, each with its task.',
          parameters: [{ type: 'string' }],
          returns: { kind: 'events', data: 'any' },
        },
        list: { parameters: [{ type: 'string' }], returns: { kind: 'list', element: { ref: 'Task' } } },
        remove: { parameters: [{ type: 'string' }, { type: 'string' }], returns: 'undefined' },
      },
    },
    {
      class: Tokens,
      name: 'Tokens',
      description: 'Issues and checks the JWTs that name a user.',
      inject: [{ class: Env }],
    },
    {
      class: Transaction,
      name: 'Transaction',
      description: 'Puts one transaction around each writing request. The response is sent after the commit.',
      inject: [{ class: Database }],
    },
  ],
  interceptors: [{ interceptor: Transaction, returns: 'any' }],
};
