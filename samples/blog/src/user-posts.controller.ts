import {
  Controller,
  Get,
  Int,
  NotFoundError,
  Param,
  Query,
  ResolvedParam,
  ResolveParam,
  UseGuards,
  UseInterceptors,
  UseMiddleware,
} from 'tramline';
import { Blog, type Post, type User } from './blog';
import { envelope, FindUser, IsEditor, noSniff } from './steps';

@Controller('/users/:userId')
@UseMiddleware(noSniff)
@ResolveParam('userId', FindUser)
@UseInterceptors(envelope)
export class UserPosts {
  constructor(private readonly blog: Blog) {}

  @Get('/posts')
  list(@ResolvedParam('userId') author: User, @Query('search') search = ''): Post[] {
    return this.blog.published(author).filter(({ title }) => title.toLowerCase().includes(search.toLowerCase()));
  }

  @Get('/posts/:postId')
  one(@ResolvedParam('userId') author: User, @Param('postId', Int) postId: number): Post {
    const post = this.blog.published(author).find(({ id }) => id === postId);
    if (!post) throw new NotFoundError(`${author.name} has no post ${postId}.`);
    return post;
  }

  // It stands below /posts/:postId and still wins, because it is the more specific.
  @Get('/posts/drafts')
  @UseGuards(IsEditor)
  drafts(@ResolvedParam('userId') author: User): Post[] {
    return this.blog.drafts(author);
  }
}
