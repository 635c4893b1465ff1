import { join } from 'node:path';

/** What differs from one deployment to the next. The README lists the variables. */
export class Config {
  readonly databaseUrl: string | undefined;
  readonly dataDir: string;
  readonly redisUrl: string | undefined;
  readonly jwtSecret: string | undefined;
  readonly rateLimit: number;
  readonly rateWindowMs: number;
  readonly shutdownDelayMs: number;
  /** How many proxies stand in front, or their addresses and subnets. */
  readonly trustProxy: number | string | false;

  constructor(env: NodeJS.ProcessEnv) {
    this.databaseUrl = env.DATABASE_URL || undefined;
    this.dataDir = env.DATA_DIR || join(__dirname, '../data');
    this.redisUrl = env.REDIS_URL || undefined;
    this.jwtSecret = env.JWT_SECRET || undefined;
    this.rateLimit = wholeNumber(env, 'RATE_LIMIT') ?? 10_000;
    this.rateWindowMs = wholeNumber(env, 'RATE_WINDOW_MS') ?? 60_000;
    this.shutdownDelayMs = wholeNumber(env, 'SHUTDOWN_DELAY_MS') ?? 0;
    this.trustProxy = /^\d+$/.test(env.TRUST_PROXY ?? '') ? Number(env.TRUST_PROXY) : env.TRUST_PROXY || false;
  }
}

function wholeNumber(env: NodeJS.ProcessEnv, name: string): number | undefined {
  const text = env[name];
  if (!text) return undefined;
  if (!/^\d+$/.test(text)) throw new Error(`${name} must be a whole number, not "${text}".`);
  return Number(text);
}
