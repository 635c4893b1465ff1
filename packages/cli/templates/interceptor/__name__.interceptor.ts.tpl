import { Injectable, type Context, type Interceptor } from 'tramline';

/** To use it, put `@UseInterceptors({{Name}}Interceptor)` on a controller or a method. */
@Injectable()
export class {{Name}}Interceptor implements Interceptor {
  async intercept(ctx: Context, next: () => Promise<unknown>): Promise<unknown> {
    const startedAt = performance.now();
    const result = await next();
    if (!ctx.res.headersSent) {
      ctx.res.setHeader('Server-Timing', `handler;dur=${(performance.now() - startedAt).toFixed(1)}`);
    }
    return result;
  }
}
