import { Body, Controller, Delete, Get, Post, ResolvedParam, ResolveParam, UseGuards } from 'tramline';
import { FindArticle } from '../articles/find-article';
import { Access } from '../auth/access';
import { Caller } from '../auth/authenticate';
import { isAuthorOf, type Authored } from '../auth/is-author';
import type { User } from '../users/users';
import { Comments, type Comment } from './comments';
import type { CreateCommentRequest } from './comments.dto';
import { FindComment } from './find-comment';

@Controller('/articles/:slug/comments')
@ResolveParam('slug', FindArticle)
export class CommentsController {
  constructor(private readonly comments: Comments) {}

  /** Lists the comments on an article. */
  @Get()
  @Access('optional')
  async list(@ResolvedParam('slug') article: Authored, @Caller() caller?: User): Promise<{ comments: Comment[] }> {
    return { comments: await this.comments.list(article, caller) };
  }

  /** Comments on an article. */
  @Post()
  async create(
    @ResolvedParam('slug') article: Authored,
    @Body() { comment }: CreateCommentRequest,
    @Caller() caller: User,
  ): Promise<{ comment: Comment }> {
    return { comment: await this.comments.create(article, caller, comment) };
  }

  /** Deletes a comment. Only its author may. */
  @Delete('/:id')
  @ResolveParam('id', FindComment)
  @UseGuards(isAuthorOf('id'))
  delete(@ResolvedParam('id') { id }: Authored): Promise<void> {
    return this.comments.delete(id);
  }
}
