import cors from 'cors';
import helmet from 'helmet';
import { defineApp, group, health } from 'tramline';
import { ApiResponse, openapi } from 'tramline/openapi';
import { ArticleController } from './articles/article.controller';
import { ArticlesController } from './articles/articles.controller';
import { TOKEN_SCHEME } from './auth/access';
import { Authenticate } from './auth/authenticate';
import { signingKey } from './auth/signing-key';
import { CommentsController } from './comments/comments.controller';
import { Config } from './config';
import { Database } from './database/database';
import { openDatabase } from './database/open-database';
import { sql } from './database/sql';
import { ApiErrors, ErrorBody } from './errors/api-errors';
import { Violations } from './errors/violations';
import { log } from './log';
import { ProfilesController } from './profiles/profiles.controller';
import { TagsController } from './tags/tags.controller';
import { logRequest } from './middleware/log-request';
import { RateLimit } from './middleware/rate-limit';
import { UsersController } from './users/users.controller';

const config = new Config(process.env);

export default defineApp({
  controllers: [
    group({
      path: '/api',
      controllers: [
        UsersController,
        ProfilesController,
        ArticlesController,
        ArticleController,
        CommentsController,
        TagsController,
      ],
      meta: [ApiResponse({ status: '4XX', type: ErrorBody, description: 'The request was refused.' })],
    }),
    openapi({ title: 'RealWorld', version: '1.0.0', security: TOKEN_SCHEME, skip: [Authenticate] }),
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
