import { Injectable, NotFoundError } from 'tramline';
import { Database } from '../database/database';
import { sql, type Sql } from '../database/sql';
import { profileSeenBy, type Profile } from '../profiles/profiles';
import type { User } from '../users/users';
import type { ArticleSearch, Page } from './articles.dto';

export interface ArticleSummary {
  readonly slug: string;
  readonly title: string;
  readonly description: string;
  readonly tagList: string[];
  readonly createdAt: Date;
  readonly updatedAt: Date;
  readonly favorited: boolean;
  readonly favoritesCount: number;
  readonly author: Profile;
}

export interface ArticleResponse {
  article: ArticleSummary & { readonly body: string };
}

export interface ArticleList {
  articles: ArticleSummary[];
  /** Of all that match, not of this page. */
  articlesCount: number;
}

/** A larger `limit` gets this many. */
const MAX_PAGE = 1000;

/** Articles as the API shows them to one viewer. A page takes two queries, however long it is. */
@Injectable()
export class ArticleReader {
  constructor(private readonly database: Database) {}

  async one(id: number, viewer: User | undefined): Promise<ArticleResponse> {
    const article = await this.database.first<ArticleResponse['article']>(sql`
      select ${summarySeenBy(viewer)}, body
      from articles join users on users.id = author_id
      where articles.id = ${id}`);
    if (!article) throw new NotFoundError('The article has been deleted.');
    return { article };
  }

  search({ tag, author, favorited, ...page }: ArticleSearch, viewer: User | undefined): Promise<ArticleList> {
    const idOf = (username: string): Sql => sql`(select id from users where username = ${username})`;
    const conditions = [
      tag && sql`id in (select article_id from article_tags where tag = ${tag})`,
      author && sql`author_id = ${idOf(author)}`,
      favorited && sql`id in (select article_id from favorites where user_id = ${idOf(favorited)})`,
    ];
    const all = conditions.reduce<Sql>((before, next) => (next ? sql`${before} and ${next}` : before), sql`true`);
    return this.#list(all, page, viewer);
  }

  feed(page: Page, viewer: User): Promise<ArticleList> {
    return this.#list(
      sql`author_id in (select followee_id from follows where follower_id = ${viewer.id})`,
      page,
      viewer,
    );
  }

  async #list(condition: Sql, { limit, offset }: Page, viewer: User | undefined): Promise<ArticleList> {
    const [articles, { count }] = await Promise.all([
      // The page is cut first, so that no tags or favourites are gathered for the rows that it skips.
      this.database.query<ArticleSummary>(sql`
        select ${summarySeenBy(viewer)}
        from (
          select * from articles where ${condition}
          order by id desc limit ${Math.min(limit, MAX_PAGE)} offset ${offset}
        ) as articles
        join users on users.id = author_id
        order by articles.id desc`),
      this.database.one<{ count: number }>(sql`select count(*) from articles where ${condition}`),
    ]);
    return { articles, articlesCount: count };
  }
}

function summarySeenBy(viewer: User | undefined): Sql {
  return sql`
    slug, title, description,
    array(select tag from article_tags where article_id = articles.id order by tag) as "tagList",
    created_at as "createdAt",
    updated_at as "updatedAt",
    exists (select from favorites where article_id = articles.id and user_id = ${viewer?.id}) as favorited,
    (select count(*) from favorites where article_id = articles.id) as "favoritesCount",
    ${profileSeenBy(viewer)} as author`;
}
