import { Injectable, type HttpRequest, type HttpResponse, type Middleware, type NextFunction } from 'tramline';

/** To use it, put `@UseMiddleware({{Name}}Middleware)` on a controller or a method. */
@Injectable()
export class {{Name}}Middleware implements Middleware {
  use(req: HttpRequest, res: HttpResponse, next: NextFunction): void {
    // Steps and handlers further on read this from ctx.locals.
    res.locals.userAgent = req.get('user-agent');
    next();
  }
}
