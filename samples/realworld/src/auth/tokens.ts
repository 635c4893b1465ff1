import { isUUID } from 'class-validator';
import { sign, verify } from 'jsonwebtoken';
import { KeyObject } from 'node:crypto';
import { Inject, Injectable } from 'tramline';
import { SigningKey } from './signing-key';

/** Issues and checks JWTs that name a user. */
@Injectable()
export class Tokens {
  constructor(@Inject(SigningKey) private readonly key: KeyObject) {}

  issue(userId: string): string {
    return sign({}, this.key, { algorithm: 'HS256', subject: userId, expiresIn: '7d' });
  }

  /** The user's id, if the token is ours and has not expired. */
  verify(token: string): string | undefined {
    try {
      const claims = verify(token, this.key, { algorithms: ['HS256'] });
      return typeof claims === 'object' && isUUID(claims.sub) ? claims.sub : undefined;
    } catch {
      return undefined;
    }
  }
}
