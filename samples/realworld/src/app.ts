import cors from 'cors';
import helmet from 'helmet';
import { defineApp, group, health } from 'tramline';
import { ApiResponse, openapi } from 'tramline/openapi';
import { Authenticate } from './auth/authenticate';
import { signingKey } from './auth/signing-key';
import { Config } from './config';
import { Database } from './database/database';
import { openDatabase } from './database/open-database';
import { sql } from './database/sql';
import { ApiErrors, ErrorBody } from './errors/api-errors';
import { Violations } from './errors/violations';
import { log } from './log';
import { logRequest } from './middleware/log-request';
import { RateLimit } from './middleware/rate-limit';
import { controllers, types } from './tramline.gen';

const config = new Config(process.env);

export default defineApp({
  types,
  controllers: [
    group({
      path: '/api',
      controllers,
      meta: [ApiResponse({ status: '4XX', type: ErrorBody, description: 'The request was refused.' })],
    }),
    openapi({ title: 'RealWorld', version: '1.0.0', skip: [Authenticate] }),
    health({
      checks: { database: (ctx) => ctx.resolve(Database).query(sql`select 1`) },
      skip: [RateLimit, Authenticate, logRequest],
    }),
  ],
  // Any origin may call: the token travels in a header, which a browser never adds by itself.
  middleware: [helmet(), cors(), RateLimit],
  guards: [Authenticate],
  filters: [Violations, ApiErrors],
  finalizers: [logRequest],
  providers: [
    { provide: Config, useValue: config },
    { provide: Database, useFactory: openDatabase, inject: [Config] },
    signingKey,
  ],
  trustProxy: config.trustProxy,
  limits: { sendMs: 60_000 },
  shutdown: { signals: true, delayMs: config.shutdownDelayMs },
  logger: log,
});
