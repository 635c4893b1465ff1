import type { Request, RequestHandler, Response } from 'express';
import {
  Catch,
  createMetadata,
  defineApp,
  NotFoundError,
  route,
  token,
  UseGuards,
  UseMiddleware,
  type App,
  type Context,
  type Filter,
  type Middleware,
  type NextFunction,
} from 'tramline';

declare const app: App;
declare const limiter: RequestHandler;

class Limiting implements Middleware<Request, Response> {
  use(req: Request, res: Response, next: NextFunction) {
    return limiter(req, res, next);
  }
}

@Catch(NotFoundError)
class Missing implements Filter {
  catch(error: NotFoundError, ctx: Context) {
    return [error.status, ctx.id];
  }
}

const Roles = createMetadata<string[]>('roles');

export const inlineStepsAreTyped = defineApp({
  middleware: [(req, res, next) => (req.route?.path ? next() : res.sendStatus(404)), [limiter, Limiting]],
  guards: [(ctx) => ctx.route.meta(Roles)?.includes('admin')],
  params: { id: (value, ctx) => value.length + ctx.id },
  interceptors: [async (ctx, next) => [ctx.params.id, await next()]],
  filters: [
    Missing,
    (error, req, res, next) => (req.url.startsWith('/api') ? res.sendStatus(500) : next(error)),
    (_error, ctx) => ctx.route?.path,
    (_error: unknown, _req: Request, res: Response, _next: NextFunction) => res.end(),
  ],
  finalizers: [(ctx, outcome) => [ctx.route?.path, outcome.durationMs.toFixed()]],
  controllers: [route('GET', '/', (ctx) => ctx.resolve(token<number>('Port')).toFixed(), { meta: [Roles(['admin'])] })],
});

// @ts-expect-error An inline middleware's request is typed, not `any`.
UseMiddleware((req) => req.nothing);
// @ts-expect-error A filter class is no guard.
UseGuards(Missing);
// @ts-expect-error Nor is it middleware.
UseMiddleware(Missing);
// @ts-expect-error Middleware is no guard.
UseGuards(limiter);
// @ts-expect-error A finalizer of the app's must allow for a request without a route.
defineApp({ finalizers: [(ctx) => ctx.route.path] });
// @ts-expect-error Metadata is typed.
Roles('admin');
// @ts-expect-error A token gives its own type.
export const port: number = app.resolve(token<string>('Url'));

declare module 'tramline' {
  interface Locals {
    tenantId?: number;
  }
}
export const localsAreTyped = route('GET', '/', (ctx) => ctx.locals.tenantId?.toFixed() ?? ctx.res.locals.untyped);
