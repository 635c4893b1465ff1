import { randomBytes } from 'node:crypto';

export interface Credentials {
  readonly username: string;
  readonly password: string;
}

/** The site's settings. It is a class so that it can be injected by its type. */
export abstract class Config {
  abstract readonly isProduction: boolean;
  abstract readonly sessionSecret: string;
  abstract readonly account: Credentials;
  /** Whether `account` is the demo account, which the login page then shows. */
  abstract readonly isDemo: boolean;
}

const DEMO: Credentials = { username: 'demo', password: 'all-aboard' };

/** Development needs no settings. Production has no defaults for secrets, and does not start without them. */
export function readConfig(env: NodeJS.ProcessEnv): Config {
  const isProduction = env.NODE_ENV === 'production';
  const { SESSION_SECRET: secret = '', SITE_USER: username, SITE_PASSWORD: password } = env;
  const account = username && password ? { username, password } : DEMO;
  const isDemo = account === DEMO;
  if (isProduction && secret.length < 32) throw new Error('Set SESSION_SECRET to at least 32 random characters.');
  if (isDemo && (isProduction || username || password)) throw new Error('Set both SITE_USER and SITE_PASSWORD.');
  return { isProduction, sessionSecret: secret || randomBytes(32).toString('hex'), account, isDemo };
}
