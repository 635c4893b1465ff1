import type { InjectionToken } from '@tramline/core';
import type { HttpRequest } from '../express/http-request';
import type { HttpResponse } from '../express/http-response';
import type { Route } from '../express/route';

/**
 * One request, as steps and handlers see it. Filters and finalizers get a `Context<Route | undefined>`, because the
 * app's own also see requests that matched no route.
 */
// A class, so that `@Ctx() ctx: Context` compiles under isolatedModules without `import type`.
export abstract class Context<Matched extends Route | undefined = Route> {
  abstract readonly req: HttpRequest;
  abstract readonly res: HttpResponse;
  /** The route that is running. */
  abstract readonly route: Matched;
  /** Every parameter of the full path, decoded. Assign to one to change the text that `@Param` receives. */
  abstract readonly params: Record<string, string>;
  /** `req.query`: not validated, and flat unless the app has `query: 'extended'`. */
  abstract readonly query: HttpRequest['query'];
  /** `req.body`: parsed, and not validated. */
  abstract readonly body: unknown;
  /** `res.locals`: state that lasts for this request, and that views see. */
  abstract readonly locals: HttpResponse['locals'];
  /** Names the request in log lines and in a 500's body. It is `req.id` if middleware has set that. */
  abstract readonly id: string;
  /** Aborts when the client leaves or the deadline passes. */
  abstract readonly signal: AbortSignal;

  /** A provider's instance for this request. Await the result if the provider is request-scoped and async. */
  abstract resolve<Value>(token: InjectionToken<Value>): Value;

  /** The result of a `@ResolveParam` resolver, which runs now if it has not yet. For guards, which run before it. */
  abstract resolvedParam<Value = unknown>(name: string): Promise<Value>;
}
