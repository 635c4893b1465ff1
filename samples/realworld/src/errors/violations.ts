import { Catch, NotFoundError, type Filter, type HttpError } from 'tramline';
import { notSignedIn } from '../auth/not-signed-in';
import { ConstraintViolation } from '../database/constraint-violation';
import { invalidField } from './invalid-field';

/** What each of the schema's constraints means to a client. */
const MEANINGS: Readonly<Record<string, () => HttpError>> = {
  email_is_free: () => invalidField('email', 'has already been taken'),
  username_is_free: () => invalidField('username', 'has already been taken'),
  followee_is_another: () => invalidField('username', 'must not be your own'),
  // These were there when the request began, and another request has deleted them since.
  article_exists: () => new NotFoundError('The article has been deleted.'),
  profile_exists: () => new NotFoundError('The profile has been deleted.'),
  caller_exists: () => notSignedIn('The account has been deleted.'),
};

/** Turns a refused write into an HTTP error. What a filter throws goes on to the next one, which words it. */
@Catch(ConstraintViolation)
export class Violations implements Filter {
  catch(error: ConstraintViolation): never {
    throw MEANINGS[error.constraint]?.() ?? error;
  }
}
