import { Controller, Get } from 'tramline';
import { Access } from '../auth/access';
import { Database } from '../database/database';
import { sql } from '../database/sql';

@Controller('/tags')
export class TagsController {
  constructor(private readonly database: Database) {}

  /** Lists the tags that are in use. */
  @Get()
  @Access('open')
  list(): Promise<{ tags: string[] }> {
    return this.database.one(sql`select array(select distinct tag from article_tags order by tag) as tags`);
  }
}
