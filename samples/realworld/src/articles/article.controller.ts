import { Body, Controller, Delete, Get, Post, Put, ResolvedParam, ResolveParam, UseGuards } from 'tramline';
import { ApiTags } from 'tramline/openapi';
import { Access } from '../auth/access';
import { Caller } from '../auth/authenticate';
import { isAuthorOf, type Authored } from '../auth/is-author';
import type { User } from '../users/users';
import { ArticleReader, type ArticleResponse } from './article-reader';
import { Articles } from './articles';
import type { UpdateArticleRequest } from './articles.dto';
import { FindArticle } from './find-article';

@Controller('/articles/:slug')
@ApiTags('Articles')
@ResolveParam('slug', FindArticle)
export class ArticleController {
  constructor(
    private readonly articles: Articles,
    private readonly reader: ArticleReader,
  ) {}

  /** Shows an article. */
  @Get()
  @Access('optional')
  show(@ResolvedParam('slug') { id }: Authored, @Caller() caller?: User): Promise<ArticleResponse> {
    return this.reader.one(id, caller);
  }

  /** Changes an article. Only its author may. */
  @Put()
  @UseGuards(isAuthorOf('slug'))
  async update(
    @ResolvedParam('slug') { id }: Authored,
    @Body() { article: changes }: UpdateArticleRequest,
    @Caller() caller: User,
  ): Promise<ArticleResponse> {
    await this.articles.update(id, changes);
    return this.reader.one(id, caller);
  }

  /** Deletes an article. Only its author may. */
  @Delete()
  @UseGuards(isAuthorOf('slug'))
  delete(@ResolvedParam('slug') { id }: Authored): Promise<void> {
    return this.articles.delete(id);
  }

  /** Adds an article to the caller's favourites. */
  @Post('/favorite')
  async favorite(@ResolvedParam('slug') { id }: Authored, @Caller() caller: User): Promise<ArticleResponse> {
    await this.articles.favorite(id, caller);
    return this.reader.one(id, caller);
  }

  /** Takes an article from the caller's favourites. */
  @Delete('/favorite')
  async unfavorite(@ResolvedParam('slug') { id }: Authored, @Caller() caller: User): Promise<ArticleResponse> {
    await this.articles.unfavorite(id, caller);
    return this.reader.one(id, caller);
  }
}
