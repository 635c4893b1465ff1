import { Body, Controller, Get, HttpCode, Post, Query } from 'tramline';
import { ApiTags } from 'tramline/openapi';
import { Access } from '../auth/access';
import { Caller } from '../auth/authenticate';
import type { User } from '../users/users';
import { ArticleReader, type ArticleList, type ArticleResponse } from './article-reader';
import { Articles } from './articles';
import { ArticleSearch, CreateArticleRequest, Page } from './articles.dto';

@Controller('/articles')
@ApiTags('Articles')
export class ArticlesController {
  constructor(
    private readonly articles: Articles,
    private readonly reader: ArticleReader,
  ) {}

  @Get()
  @Access('optional')
  search(@Query() search: ArticleSearch, @Caller() caller?: User): Promise<ArticleList> {
    return this.reader.search(search, caller);
  }

  @Get('/feed')
  feed(@Query() page: Page, @Caller() caller: User): Promise<ArticleList> {
    return this.reader.feed(page, caller);
  }

  @Post()
  @HttpCode(201)
  async create(@Body() { article }: CreateArticleRequest, @Caller() caller: User): Promise<ArticleResponse> {
    return this.reader.one(await this.articles.create(caller, article), caller);
  }
}
