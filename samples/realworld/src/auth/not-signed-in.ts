import { UnauthorizedError } from 'tramline';

/** A 401, with the challenge that HTTP requires of one. */
export function notSignedIn(detail: string): UnauthorizedError {
  return new UnauthorizedError(detail, { headers: { 'WWW-Authenticate': 'Token' } });
}
