import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

export interface PasswordHash {
  readonly salt: Buffer;
  readonly key: Buffer;
}

/** 16 MiB a hash, so that a burst of logins cannot exhaust the memory. `p` makes up the work. */
const COST = { N: 2 ** 14, r: 8, p: 5 };

export function hashPassword(password: string, salt: Buffer = randomBytes(16)): Promise<PasswordHash> {
  return new Promise((resolve, reject) => {
    scrypt(password.normalize(), salt, 32, COST, (error, key) => (error ? reject(error) : resolve({ salt, key })));
  });
}

export async function isPassword(password: string, { salt, key }: PasswordHash): Promise<boolean> {
  return timingSafeEqual((await hashPassword(password, salt)).key, key);
}
