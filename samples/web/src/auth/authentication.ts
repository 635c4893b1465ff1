import type { Request, RequestHandler, Response } from 'express';
import { Passport } from 'passport';
import { Strategy as LocalStrategy } from 'passport-local';
import { Injectable, type Middleware, type NextFunction } from 'tramline';
import { Accounts } from './accounts';
import { loginUrl } from './return-path';

/** The app's own Passport, in place of the package's global one, so that it can use injected accounts. */
@Injectable()
export class Authentication {
  readonly passport = new Passport();

  constructor(accounts: Accounts) {
    this.passport.use(
      new LocalStrategy((username, password, done) => {
        // passport-local hands over whatever the body held, which in JSON may be a number.
        accounts.verify(String(username), String(password)).then((user) => done(null, user ?? false), done);
      }),
    );
    this.passport.serializeUser<string>((user, done) => done(null, user.username));
    this.passport.deserializeUser<string>((username, done) => done(null, accounts.find(username) ?? false));
  }
}

/** Sets `req.user` from the session. */
@Injectable()
export class RestoreUser implements Middleware<Request, Response> {
  readonly use: RequestHandler;

  constructor({ passport }: Authentication) {
    this.use = passport.session();
  }
}

/** Logs the user in under a new session id, or sends them back to the form. */
@Injectable()
export class CheckPassword implements Middleware<Request, Response> {
  constructor(private readonly authentication: Authentication) {}

  use(req: Request, res: Response, next: NextFunction): void {
    const options = { failureRedirect: loginUrl(req.query.next), failureFlash: 'The name or the password is wrong.' };
    this.authentication.passport.authenticate('local', options)(req, res, next);
  }
}
