import { ForbiddenError, type Context } from 'tramline';
import { callerOf } from './authenticate';

export interface Authored {
  readonly id: number;
  readonly authorId: string;
}

/** A guard that passes only the author of what a path parameter names. The handler shares its look-up. */
export function isAuthorOf(parameter: string): (ctx: Context) => Promise<boolean> {
  return async function isAuthor(ctx) {
    const { authorId } = await ctx.resolvedParam<Authored>(parameter);
    if (authorId !== callerOf(ctx)?.id) throw new ForbiddenError('Only its author may do that.');
    return true;
  };
}
