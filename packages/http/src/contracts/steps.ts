import type { AbstractClass } from '@tramline/core';
import type { HttpRequest } from '../express/http-request';
import type { HttpResponse } from '../express/http-response';
import type { MetadataDecorator, Route } from '../express/route';
import type { Context } from './context';

/** Goes on with the chain. An error goes to the filters; `'route'` and `'router'` move to another route. */
export type NextFunction = (error?: unknown) => void;

/** An injectable class for `@UseMiddleware`. One that calls Express middleware may take Express's `Request` and `Response`. */
export interface Middleware<Request = HttpRequest, Response = HttpResponse> {
  use(req: Request, res: Response, next: NextFunction): unknown;
}

/** An injectable class for `@UseGuards`. */
export interface Guard {
  /** Only `true` passes. It may throw, return `redirect()` or answer by itself; anything else is 403. */
  canActivate(ctx: Context): unknown;
}

/** An injectable class for `@ResolveParam`. */
export interface ParamResolver<Value = string> {
  /** The thing that a parameter names. `null` or `undefined` is 404. */
  resolve(value: Value, ctx: Context): unknown;
}

/** An injectable class for `@UseInterceptors`. */
export interface Interceptor {
  /** `next()` runs the rest and resolves to its result. What this returns is sent in its place. */
  intercept(ctx: Context, next: () => Promise<unknown>): unknown;
}

/** An injectable class for `@UseFilters`. `@Catch` says which errors it takes. */
export interface Filter {
  /** Its result is sent with the error's status, unless it sets another. A throw goes to the next filter. */
  catch(error: unknown, ctx: Context<Route | undefined>): unknown;
}

/** How a request ended. */
export interface Outcome {
  /** The status that was sent, or 499 if the client left before one was. */
  readonly status: number;
  /** What the handler and its interceptors returned, if they did. */
  readonly result: unknown;
  /** What was thrown, even if a filter answered it. */
  readonly error: unknown;
  /** Whether the connection closed before the whole answer was written. */
  readonly aborted: boolean;
  readonly durationMs: number;
}

/** An injectable class for `@UseFinalizers`. */
export interface Finalizer {
  /** Runs exactly once when the response has closed, whatever happened. */
  finalize(ctx: Context<Route | undefined>, outcome: Outcome): unknown;
}

/** Middleware written as a function: `(req, res, next)`. */
export type MiddlewareFunction = Middleware['use'];
/** A guard written as a function: `(ctx)`. */
export type GuardFunction = Guard['canActivate'];
/** A parameter resolver written as a function: `(value, ctx)`. */
export type ResolverFunction<Value = string> = ParamResolver<Value>['resolve'];
/** An interceptor written as a function: `(ctx, next)`. */
export type InterceptorFunction = Interceptor['intercept'];
/** A filter written as a function: `(error, ctx)`. */
export type FilterFunction = Filter['catch'];
/** A finalizer written as a function: `(ctx, outcome)`. */
export type FinalizerFunction = Finalizer['finalize'];

/**
 * A function typed against other request and response types, such as Express's. The generic overload keeps this from
 * typing the parameters of an inline function, which so get Tramline's types.
 */
interface Foreign<Parameters extends unknown[]> {
  (...args: Parameters): unknown;
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  <_Unused>(...args: Parameters): unknown;
}

/** A `(req, res, next)` function, typed against Tramline, Express or node:http. */
type AnyMiddlewareFunction = MiddlewareFunction | Foreign<[req: never, res: never, next: never]>;

/** Express's `(err, req, res, next)`. */
export type ErrorMiddleware = Foreign<[error: never, req: never, res: never, next: never]> | InlineErrorMiddleware;

/** Types the parameters of an inline function only if it has all four: with fewer, the two overloads cancel out. */
interface InlineErrorMiddleware {
  (error: unknown, req: HttpRequest, res: HttpResponse, next: NextFunction): unknown;
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  <_Unused>(first: never, second: never, third: never): unknown;
}

/** Middleware as a function or a class, or lists of those. */
export type MiddlewareStep =
  AnyMiddlewareFunction | AbstractClass<Middleware<never, never>> | readonly MiddlewareStep[];
/** A guard as a function or a class. */
export type GuardStep = GuardFunction | AbstractClass<Guard>;
/** A parameter resolver as a function or a class. */
export type ResolverStep<Value = string> = ResolverFunction<Value> | AbstractClass<ParamResolver<Value>>;
/** An interceptor as a function or a class. */
export type InterceptorStep = InterceptorFunction | AbstractClass<Interceptor>;
/** A filter as a function, a class or Express's error middleware. */
export type FilterStep = FilterFunction | ErrorMiddleware | AbstractClass<Filter>;
/** A finalizer as a function or a class. */
export type FinalizerStep = FinalizerFunction | AbstractClass<Finalizer>;

/** What the step decorators do for a class, for everything that is not one. */
export interface StepOptions {
  middleware?: readonly MiddlewareStep[];
  guards?: readonly GuardStep[];
  interceptors?: readonly InterceptorStep[];
  filters?: readonly FilterStep[];
  finalizers?: readonly FinalizerStep[];
  /** Resolvers, by the name of their parameter. */
  params?: Readonly<Record<string, ResolverStep>>;
  /** Inherited steps to leave out, like `@Skip`. */
  skip?: readonly object[];
  /** Values of `createMetadata` decorators, such as `[Roles(['admin'])]`. */
  meta?: readonly MetadataDecorator[];
}
