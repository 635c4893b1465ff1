import type { Request, RequestHandler, Response } from 'express';
import session from 'express-session';
import { Injectable, type Middleware } from 'tramline';
import { Config } from '../config';

const EIGHT_HOURS = 8 * 60 * 60 * 1000;

/** express-session, as a class so that its settings can be injected. Give it a `store` before you deploy. */
@Injectable()
export class Sessions implements Middleware<Request, Response> {
  readonly use: RequestHandler;

  constructor({ sessionSecret, isProduction }: Config) {
    this.use = session({
      // Browsers let no other subdomain set a cookie with this prefix.
      name: isProduction ? '__Host-session' : 'session',
      secret: sessionSecret,
      resave: false,
      saveUninitialized: false,
      cookie: { httpOnly: true, sameSite: 'lax', secure: isProduction, maxAge: EIGHT_HOURS },
    });
  }
}
