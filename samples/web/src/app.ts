import flash from 'connect-flash';
import { join } from 'node:path';
import { defineApp, group, serveStatic } from 'tramline';
import { LinesController } from './api/lines.controller';
import { RestoreUser } from './auth/authentication';
import { signedIn, signedInOr401 } from './auth/guards';
import { LoginController } from './auth/login.controller';
import { Sessions } from './auth/sessions';
import { Config, readConfig } from './config';
import { errorPage } from './pages/error-page';
import { PagesController } from './pages/pages.controller';
import { shareWithViews } from './pages/view-locals';
import { noStore, sameOrigin, SecurityHeaders } from './security';
import { types } from './tramline.gen';

const folder = (name: string): string => join(__dirname, '..', name);

/** What depends on who is asking. Public files skip it, and so cost no look-up of a session. */
const personal = [noStore, Sessions, flash(), RestoreUser, shareWithViews];

export default defineApp({
  types,
  providers: [{ provide: Config, useFactory: () => readConfig(process.env) }],
  trustProxy: process.env.TRUST_PROXY || false,
  limits: { sendMs: 60_000 },
  views: { root: folder('views'), engine: 'ejs' },
  middleware: [SecurityHeaders, ...personal],
  guards: [sameOrigin],
  filters: [errorPage],
  controllers: [
    PagesController,
    LoginController,
    group({ path: '/api', sealed: true, guards: [signedInOr401], controllers: [LinesController] }),
    serveStatic('/documents', { root: folder('documents'), guards: [signedIn] }),
    serveStatic('/assets', { root: folder('public/assets'), skip: personal }),
    serveStatic('/board', { root: folder('public/board'), fallback: 'index.html', skip: personal }),
  ],
});
