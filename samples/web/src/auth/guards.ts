import { redirect, UnauthorizedError, type Context, type Reply } from 'tramline';
import { loginUrl } from './return-path';

/** For pages and files: a stranger goes to the login form, and comes back here afterwards. */
export function signedIn({ req }: Context): true | Reply {
  return req.isAuthenticated() || redirect(loginUrl(req.originalUrl));
}

/** For the API, whose callers cannot fill in a form. */
export function signedInOr401({ req }: Context): true {
  if (req.isAuthenticated()) return true;
  throw new UnauthorizedError('Log in first.');
}
