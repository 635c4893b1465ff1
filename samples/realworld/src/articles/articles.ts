import { Injectable } from 'tramline';
import type { Authored } from '../auth/is-author';
import { Database, type Queries } from '../database/database';
import { sql } from '../database/sql';
import type { User } from '../users/users';
import type { ArticleChanges, NewArticle } from './articles.dto';
import { slugOf } from './slug';

/** Changes articles. `ArticleReader` shows them. */
@Injectable()
export class Articles {
  constructor(private readonly database: Database) {}

  find(slug: string): Promise<Authored | undefined> {
    return this.database.first(sql`select id, author_id as "authorId" from articles where slug = ${slug}`);
  }

  /** Resolves to the new article's id. */
  create(author: User, { title, description, body, tagList }: NewArticle): Promise<number> {
    return this.database.transaction(async (tx) => {
      const { id } = await tx.one<{ id: number }>(sql`
        insert into articles (author_id, slug, title, description, body)
        values (${author.id}, ${slugOf(title)}, ${title}, ${description}, ${body})
        returning id`);
      if (tagList) await setTags(tx, id, tagList);
      return id;
    });
  }

  /** A new title brings a new slug. */
  update(id: number, { title, description, body, tagList }: ArticleChanges): Promise<void> {
    return this.database.transaction(async (tx) => {
      // This also locks the row, so that two updates cannot mix their tags.
      await tx.query(sql`
        update articles set
          slug = case when title <> ${title} then ${title && slugOf(title)} else slug end,
          title = coalesce(${title}, title),
          description = coalesce(${description}, description),
          body = coalesce(${body}, body),
          updated_at = now()
        where id = ${id}`);
      if (tagList) await setTags(tx, id, tagList);
    });
  }

  async delete(id: number): Promise<void> {
    await this.database.query(sql`delete from articles where id = ${id}`);
  }

  async favorite(id: number, user: User): Promise<void> {
    await this.database.query(
      sql`insert into favorites (article_id, user_id) values (${id}, ${user.id}) on conflict do nothing`,
    );
  }

  async unfavorite(id: number, user: User): Promise<void> {
    await this.database.query(sql`delete from favorites where article_id = ${id} and user_id = ${user.id}`);
  }
}

async function setTags(tx: Queries, articleId: number, tags: string[]): Promise<void> {
  await tx.query(sql`delete from article_tags where article_id = ${articleId}`);
  await tx.query(sql`
    insert into article_tags (article_id, tag)
    select distinct ${articleId}::bigint, tag from unnest(${tags}::text[]) as tag`);
}
