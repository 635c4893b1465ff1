// Written by "tramline types". Commit it, and do not edit it: run the command again.
/* eslint-disable */
import type { AppTypes, ControllerEntry } from 'tramline';
import { LineChanges, LinesController } from './api/lines.controller';
import { LoginController } from './auth/login.controller';
import { PagesController } from './pages/pages.controller';
import { Lines } from './api/lines';
import { Accounts } from './auth/accounts';
// prettier-ignore
import { Authentication, CheckPassword, RestoreUser } from './auth/authentication';
import { LoginLimit } from './auth/login-limit';
import { Sessions } from './auth/sessions';
import { Config } from './config';
import { SecurityHeaders } from './security';

/** The controllers that the *.controller.* files below this folder export. */
// prettier-ignore
export const controllers: ControllerEntry[] = [LinesController, LoginController, PagesController];

// prettier-ignore
type Folder =
  | 'api'
  | 'auth'
  | 'pages';

// prettier-ignore
const folders: Record<Folder, ControllerEntry[]> = {
  api: [LinesController],
  auth: [LoginController],
  pages: [PagesController],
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
    Line: {
      type: {
        kind: 'object',
        fields: [
          { name: 'id', type: 'number' },
          { name: 'name', type: 'string' },
          { name: 'everyMinutes', type: 'number' },
          { name: 'stops', type: { kind: 'list', element: 'string' } },
          { name: 'notice', type: 'string', description: 'Empty while the line runs as planned.' },
        ],
      },
    },
    LineChanges: { type: { kind: 'object', class: LineChanges, fields: [{ name: 'notice', type: 'string' }] } },
  },
  classes: [
    {
      class: Accounts,
      name: 'Accounts',
      description: 'The one account of the settings, in memory. A real site would inject its database here.',
      inject: [{ class: Config }],
    },
    {
      class: Authentication,
      name: 'Authentication',
      description: 'The app\'s own Passport, in place of the package\'s global one, so that it can use injected accounts.',
      inject: [{ class: Accounts }],
    },
    {
      class: CheckPassword,
      name: 'CheckPassword',
      description: 'Logs the user in under a new session id, or sends them back to the form.',
      inject: [{ class: Authentication }],
    },
    {
      class: Config,
      name: 'Config',
      description: 'The site\'s settings. It is a class so that it can be injected by its type.',
    },
    { class: LineChanges, name: 'LineChanges', instance: { ref: 'LineChanges' } },
    { class: Lines, name: 'Lines', description: 'An invented network, in memory.' },
    {
      class: LinesController,
      name: 'LinesController',
      inject: [{ class: Lines }],
      methods: {
        change: { parameters: [{}, { type: { ref: 'LineChanges' }, class: LineChanges }], returns: { ref: 'Line' } },
        list: { parameters: [], returns: { kind: 'list', element: { ref: 'Line' } } },
        one: { parameters: [{}], returns: { ref: 'Line' } },
      },
    },
    {
      class: LoginController,
      name: 'LoginController',
      inject: [{ class: Config }],
      methods: {
        form: {
          parameters: [{}, { type: 'string', optional: true }],
          returns: { kind: 'union', members: [{ kind: 'reply', of: 'redirect' }, { kind: 'reply', of: 'view' }] },
        },
        logIn: { parameters: [{ type: 'string', optional: true }], returns: { kind: 'reply', of: 'redirect' } },
        logOut: { parameters: [{}], returns: { kind: 'reply', of: 'redirect' } },
      },
    },
    {
      class: LoginLimit,
      name: 'LoginLimit',
      description: 'Slows down the guessing of passwords: ten attempts from one address in a quarter of an hour.',
    },
    {
      class: PagesController,
      name: 'PagesController',
      methods: {
        documents: { parameters: [], returns: { kind: 'reply', of: 'view' } },
        home: { parameters: [], returns: { kind: 'reply', of: 'view' } },
      },
    },
    {
      class: RestoreUser,
      name: 'RestoreUser',
      description: 'Sets `req.user` from the session.',
      inject: [{ class: Authentication }],
    },
    { class: SecurityHeaders, name: 'SecurityHeaders', inject: [{ class: Config }] },
    {
      class: Sessions,
      name: 'Sessions',
      description: 'express-session, as a class so that its settings can be injected. Give it a `store` before you deploy.',
      inject: [{ class: Config }],
    },
  ],
  interceptors: [],
};
