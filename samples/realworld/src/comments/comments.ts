import { Injectable } from 'tramline';
import type { Authored } from '../auth/is-author';
import { Database } from '../database/database';
import { sql, type Sql } from '../database/sql';
import { profileSeenBy, type Profile } from '../profiles/profiles';
import type { User } from '../users/users';
import type { NewComment } from './comments.dto';

export interface Comment {
  readonly id: number;
  readonly body: string;
  readonly createdAt: Date;
  readonly updatedAt: Date;
  readonly author: Profile;
}

@Injectable()
export class Comments {
  constructor(private readonly database: Database) {}

  find(article: Authored, id: number): Promise<Authored | undefined> {
    return this.database.first(
      sql`select id, author_id as "authorId" from comments where id = ${id} and article_id = ${article.id}`,
    );
  }

  /** Oldest first, as a conversation reads. */
  list(article: Authored, viewer: User | undefined): Promise<Comment[]> {
    return this.database.query(sql`
      select ${commentSeenBy(viewer)}
      from comments join users on users.id = author_id
      where article_id = ${article.id}
      order by comments.id`);
  }

  create(article: Authored, author: User, { body }: NewComment): Promise<Comment> {
    return this.database.one(sql`
      with added as (
        insert into comments (article_id, author_id, body) values (${article.id}, ${author.id}, ${body}) returning *
      )
      select ${commentSeenBy(author)} from added as comments join users on users.id = author_id`);
  }

  async delete(id: number): Promise<void> {
    await this.database.query(sql`delete from comments where id = ${id}`);
  }
}

function commentSeenBy(viewer: User | undefined): Sql {
  return sql`comments.id, body, created_at as "createdAt", updated_at as "updatedAt", ${profileSeenBy(viewer)} as author`;
}
