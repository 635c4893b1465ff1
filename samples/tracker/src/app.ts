import cookieParser from 'cookie-parser';
import { sql } from 'drizzle-orm';
import helmet from 'helmet';
import { join } from 'node:path';
import { createClient } from 'redis';
import { defineApp, group, health, serveStatic, token } from 'tramline';
import { config } from 'tramline/config';
import { otel } from 'tramline/otel';
import { schedule } from 'tramline/schedule';
import { redisBroker, websockets, type Broker } from 'tramline/ws';
import { SignedIn } from './auth/signed-in';
import { Database } from './database/database';
import { DemoData } from './database/demo-data';
import { Transaction } from './database/transaction';
import { Digest } from './digest/digest';
import { JobRuns } from './digest/job-runs';
import { Env } from './env';
import { controllers, types } from './tramline.gen';

const TopicBroker = token<Broker | null>('TopicBroker');

export default defineApp({
  types,
  plugins: [config(Env), otel(), schedule({ claim: JobRuns }), websockets({ broker: TopicBroker })],
  providers: [
    Digest,
    DemoData,
    {
      provide: TopicBroker,
      inject: [Env],
      useFactory: ({ REDIS_URL }: Env) => (REDIS_URL ? redisBroker(createClient({ url: REDIS_URL })) : null),
    },
  ],
  // The board also runs on plain HTTP, where a browser must not switch to HTTPS.
  middleware: [helmet({ contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } } }), cookieParser()],
  controllers: [
    group({ path: '/api', controllers, guards: [SignedIn], interceptors: [Transaction] }),
    serveStatic('/', { root: join(__dirname, '../public') }),
    health({ checks: { database: (ctx) => ctx.resolve(Database).orm.execute(sql`select 1`) } }),
  ],
  // The app's options and decorators are read before `Env` is filled, so the two that vary read the environment.
  shutdown: { signals: true, delayMs: Number(process.env.SHUTDOWN_DELAY_MS || 0) },
});
