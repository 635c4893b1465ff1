import type { Request, Response } from 'express';
import { rateLimit } from 'express-rate-limit';
import { Injectable, TooManyRequestsError, type Middleware } from 'tramline';

/** Slows down the guessing of passwords: ten attempts from one address in a quarter of an hour. */
@Injectable()
export class LoginLimit implements Middleware<Request, Response> {
  readonly use = rateLimit({
    limit: 10,
    windowMs: 15 * 60 * 1000,
    handler: (_req, _res, next) => next(new TooManyRequestsError('Too many attempts to log in. Try again later.')),
  });
}
