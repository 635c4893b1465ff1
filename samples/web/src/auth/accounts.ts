import { randomBytes } from 'node:crypto';
import { Injectable, type OnStart } from 'tramline';
import { Config } from '../config';
import { hashPassword, isPassword, type PasswordHash } from './passwords';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- Passport's types take `req.user` from here.
  namespace Express {
    interface User {
      readonly username: string;
    }
  }
}

/** Stands in for an unknown user's hash, so that a wrong name takes as long to refuse as a wrong password. */
const DECOY: PasswordHash = { salt: randomBytes(16), key: randomBytes(32) };

/** The one account of the settings, in memory. A real site would inject its database here. */
@Injectable()
export class Accounts implements OnStart {
  readonly #hashes = new Map<string, PasswordHash>();

  constructor(private readonly config: Config) {}

  async onStart(): Promise<void> {
    const { username, password } = this.config.account;
    this.#hashes.set(username, await hashPassword(password));
  }

  find(username: string): Express.User | undefined {
    return this.#hashes.has(username) ? { username } : undefined;
  }

  async verify(username: string, password: string): Promise<Express.User | undefined> {
    const matches = await isPassword(password, this.#hashes.get(username) ?? DECOY);
    return matches ? this.find(username) : undefined;
  }
}
