import { Injectable, type Context, type ParamResolver } from 'tramline';
import type { Authored } from '../auth/is-author';
import { Comments } from './comments';

/** Turns `:id` into a comment, if it is one on the article that `:slug` names. */
@Injectable()
export class FindComment implements ParamResolver {
  constructor(private readonly comments: Comments) {}

  async resolve(id: string, ctx: Context): Promise<Authored | undefined> {
    // Fifteen digits fit both a JavaScript number and a bigint.
    if (!/^\d{1,15}$/.test(id)) return undefined;
    return this.comments.find(await ctx.resolvedParam<Authored>('slug'), Number(id));
  }
}
