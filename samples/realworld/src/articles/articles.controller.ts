import { Body, Controller, Get, HttpCode, Post, Query } from 'tramline';
import { Access } from '../auth/access';
import { Caller } from '../auth/authenticate';
import type { User } from '../users/users';
import { ArticleReader, type ArticleList, type ArticleResponse } from './article-reader';
import { Articles } from './articles';
import type { ArticleSearch, CreateArticleRequest, Page } from './articles.dto';

@Controller('/articles')
export class ArticlesController {
  constructor(
    private readonly articles: Articles,
    private readonly reader: ArticleReader,
  ) {}

  /** Lists articles, the newest first. */
  @Get()
  @Access('optional')
  search(@Query() search: ArticleSearch, @Caller() caller?: User): Promise<ArticleList> {
    return this.reader.search(search, caller);
  }

  /** Lists the articles of those whom the caller follows. */
  @Get('/feed')
  feed(@Query() page: Page, @Caller() caller: User): Promise<ArticleList> {
    return this.reader.feed(page, caller);
  }

  /** Publishes an article. */
  @Post()
  @HttpCode(201)
  async create(@Body() { article }: CreateArticleRequest, @Caller() caller: User): Promise<ArticleResponse> {
    return this.reader.one(await this.articles.create(caller, article), caller);
  }
}
