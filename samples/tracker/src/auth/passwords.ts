import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

const COST = { N: 2 ** 14, r: 8, p: 5 };

export async function hashPassword(password: string, salt = randomBytes(16).toString('hex')): Promise<string> {
  const key = await new Promise<Buffer>((resolve, reject) =>
    scrypt(password.normalize('NFKC'), salt, 32, COST, (error, bytes) => (error ? reject(error) : resolve(bytes))),
  );
  return `${salt}:${key.toString('hex')}`;
}

/** Without a hash it does the same work, so that the time taken does not tell whether an account exists. */
export async function isPassword(password: string, hash: string | undefined): Promise<boolean> {
  const given = await hashPassword(password, hash?.split(':')[0]);
  return hash !== undefined && timingSafeEqual(Buffer.from(given), Buffer.from(hash));
}
