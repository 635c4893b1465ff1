import { libraries } from '../libraries/on-demand';

/** The attributes of a cookie. */
export interface CookieOptions {
  domain?: string;
  /** Default `/`. */
  path?: string;
  expires?: Date;
  /** In milliseconds from now. It sets `expires` too. */
  maxAge?: number;
  httpOnly?: boolean;
  secure?: boolean;
  partitioned?: boolean;
  priority?: 'low' | 'medium' | 'high';
  sameSite?: boolean | 'lax' | 'strict' | 'none';
  /** Signs the value with the secret that cookie-parser was given. */
  signed?: boolean;
  /** Default `encodeURIComponent`. */
  encode?: (value: string) => string;
}

/** A Set-Cookie line. The marks `j:` for JSON and `s:` for a signature are what cookie-parser reads. */
export function formatCookie(name: string, value: unknown, options: CookieOptions, secret: string | undefined): string {
  let text = typeof value === 'object' ? `j:${JSON.stringify(value)}` : String(value);
  if (options.signed) {
    if (!secret) throw new Error('A signed cookie needs a secret. Put cookieParser(secret) in the middleware.');
    text = `s:${libraries.cookieSignature().sign(text, secret)}`;
  }
  return libraries.cookie().serialize(name, text, { ...options, ...lifetimeOf(options), path: options.path ?? '/' });
}

function lifetimeOf({ maxAge }: CookieOptions): { maxAge?: number; expires?: Date } {
  const milliseconds = Number(maxAge ?? NaN);
  if (Number.isNaN(milliseconds)) return {};
  return { maxAge: Math.floor(milliseconds / 1000), expires: new Date(Date.now() + milliseconds) };
}
