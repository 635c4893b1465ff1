import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { Injectable } from 'tramline';

/** scrypt's parameters. A hash takes 128 × N × r bytes of memory, p times in turn. */
export interface Cost {
  readonly N: number;
  readonly r: number;
  readonly p: number;
}

/** Hashes passwords with scrypt. Each hash records its cost, so raising the cost locks nobody out. */
@Injectable()
export class Passwords {
  protected readonly cost: Cost = { N: 2 ** 14, r: 8, p: 5 };

  async hash(password: string): Promise<string> {
    const { N, r, p } = this.cost;
    const salt = randomBytes(16).toString('base64url');
    const key = await derive(password, salt, this.cost);
    return ['scrypt', N, r, p, salt, key.toString('base64url')].join('$');
  }

  /** Without a hash it does the same work, so that the time taken does not tell whether an account exists. */
  async matches(password: string, hash: string | undefined): Promise<boolean> {
    if (hash === undefined) return this.hash(password).then(() => false);
    const [, N, r, p, salt = '', key = ''] = hash.split('$');
    const given = await derive(password, salt, { N: Number(N), r: Number(r), p: Number(p) });
    return timingSafeEqual(given, Buffer.from(key, 'base64url'));
  }
}

function derive(password: string, salt: string, cost: Cost): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { ...cost, maxmem: 256 * cost.N * cost.r };
    // Keyboards differ in how they compose the same accented letter.
    scrypt(password.normalize('NFKC'), salt, 32, options, (error, key) => (error ? reject(error) : resolve(key)));
  });
}
