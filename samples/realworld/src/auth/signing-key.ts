import { createSecretKey, randomBytes, type KeyObject } from 'node:crypto';
import { token, type Provider } from 'tramline';
import { Config } from '../config';
import { Database } from '../database/database';
import { sql } from '../database/sql';

export const SigningKey = token<KeyObject>('SigningKey');

export const signingKey: Provider = {
  provide: SigningKey,
  inject: [Config, Database],
  useFactory: async ({ jwtSecret }: Config, database: Database) =>
    createSecretKey(jwtSecret ?? (await storedSecret(database)), 'utf8'),
};

/** Every start offers a new secret and the first offer stands, so that all instances agree, now and after a restart. */
async function storedSecret(database: Database): Promise<string> {
  const offer = randomBytes(32).toString('base64url');
  await database.query(sql`insert into secrets (name, value) values ('jwt', ${offer}) on conflict do nothing`);
  const { value } = await database.one<{ value: string }>(sql`select value from secrets where name = 'jwt'`);
  return value;
}
