import { Injectable } from 'tramline';
import { Passwords } from '../auth/passwords';
import { Database } from '../database/database';
import { sql } from '../database/sql';
import type { Credentials, NewUser, UserChanges } from './users.dto';

export interface User {
  readonly id: string;
  readonly username: string;
  readonly email: string;
  readonly bio: string;
  readonly image: string;
}

const USER = sql`id, username, email, bio, image`;

/** Accounts. A password's hash never leaves this class. */
@Injectable()
export class Users {
  constructor(
    private readonly database: Database,
    private readonly passwords: Passwords,
  ) {}

  byId(id: string): Promise<User | undefined> {
    return this.database.first(sql`select ${USER} from users where id = ${id}`);
  }

  async byCredentials({ email, password }: Credentials): Promise<User | undefined> {
    const account = await this.database.first<{ id: string; hash: string }>(
      sql`select id, password_hash as hash from users where email_key = ${keyOf(email)}`,
    );
    const matches = await this.passwords.matches(password, account?.hash);
    return account && matches ? this.byId(account.id) : undefined;
  }

  async create({ username, email, password }: NewUser): Promise<User> {
    return this.database.one(sql`
      insert into users (username, email, email_key, password_hash)
      values (${username}, ${email}, ${keyOf(email)}, ${await this.passwords.hash(password)})
      returning ${USER}`);
  }

  async update(id: string, { username, email, password, bio, image }: UserChanges): Promise<User | undefined> {
    return this.database.first(sql`
      update users set
        username = coalesce(${username}, username),
        email = coalesce(${email}, email),
        email_key = coalesce(${email && keyOf(email)}, email_key),
        password_hash = coalesce(${password && (await this.passwords.hash(password))}, password_hash),
        bio = coalesce(${bio === null ? '' : bio}, bio),
        image = coalesce(${image === null ? '' : image}, image)
      where id = ${id}
      returning ${USER}`);
  }
}

/** An address is shown as typed and compared without case. SQL's lower() would depend on the server's locale. */
function keyOf(email: string): string {
  return email.normalize().toLowerCase();
}
