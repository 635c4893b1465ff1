import { Injectable, type Context, type Guard } from 'tramline';

/** To use it, put `@UseGuards({{Name}}Guard)` on a controller or a method. */
@Injectable()
export class {{Name}}Guard implements Guard {
  /** Only `true` passes, so this answers 403 until some middleware has set `res.locals.user`. */
  canActivate(ctx: Context): boolean {
    return Boolean(ctx.locals.user);
  }
}
