import { sign, verify } from 'jsonwebtoken';
import { createSecretKey, randomBytes, type KeyObject } from 'node:crypto';
import { Injectable } from 'tramline';
import { Env } from '../env';

/** Issues and checks the JWTs that name a user. */
@Injectable()
export class Tokens {
  readonly #key: KeyObject;

  constructor({ JWT_SECRET }: Env) {
    this.#key = createSecretKey(JWT_SECRET ? Buffer.from(JWT_SECRET) : randomBytes(32));
  }

  issue(userId: string): string {
    return sign({}, this.#key, { algorithm: 'HS256', subject: userId, expiresIn: '1d' });
  }

  /** Undefined unless the token is ours, and has not expired. */
  userIdOf(token: string): string | undefined {
    try {
      return (verify(token, this.#key, { algorithms: ['HS256'] }) as { sub?: string }).sub;
    } catch {
      return undefined;
    }
  }
}
