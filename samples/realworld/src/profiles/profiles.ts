import { Injectable } from 'tramline';
import { Database } from '../database/database';
import { sql, type Sql } from '../database/sql';
import type { User } from '../users/users';

export interface Profile {
  readonly username: string;
  readonly bio: string;
  readonly image: string;
  readonly following: boolean;
}

/** A user as somebody else sees them, with the id that is not for showing. */
export interface Person {
  readonly id: string;
  readonly profile: Profile;
}

/** The `Profile` of the `users` row in scope, as one column: lists get their authors in the same query. */
export function profileSeenBy(viewer: User | undefined): Sql {
  return sql`json_build_object(
    'username', users.username,
    'bio', users.bio,
    'image', users.image,
    'following', exists (select from follows where follower_id = ${viewer?.id} and followee_id = users.id)
  )`;
}

@Injectable()
export class Profiles {
  constructor(private readonly database: Database) {}

  find(username: string, viewer: User | undefined): Promise<Person | undefined> {
    return this.database.first(
      sql`select id, ${profileSeenBy(viewer)} as profile from users where username = ${username}`,
    );
  }

  async follow(follower: User, { id, profile }: Person): Promise<Profile> {
    await this.database.query(
      sql`insert into follows (follower_id, followee_id) values (${follower.id}, ${id}) on conflict do nothing`,
    );
    return { ...profile, following: true };
  }

  async unfollow(follower: User, { id, profile }: Person): Promise<Profile> {
    await this.database.query(sql`delete from follows where follower_id = ${follower.id} and followee_id = ${id}`);
    return { ...profile, following: false };
  }
}
