import type { Type } from '@nestjs/common';
import {
  HttpError,
  isReply,
  ValidationError,
  type AppOptions,
  type Context,
  type HttpRequest,
  type HttpResponse,
  type Route,
} from '@tramline/http';
import { isPromise } from 'node:util/types';
import type { Observable } from 'rxjs';
import type { Next } from '../express/handler';
import type { NestApp, NestFilter } from '../nest-internals';
import { common } from '../peers';
import type { Enhancers, Source } from './enhancers';
import { exceptionFor } from './exceptions';
import type { ExpressView } from './express-view';
import type { Subject } from './route-metadata';

export type BridgedRoute = Enhancers & Subject & { readonly asOnExpress: ExpressView };

/** Runs Nest's guards, interceptors and filters as the steps of Tramline routes, through Nest's own code for each. */
export class Bridge {
  readonly routes = new Map<Route, BridgedRoute>();
  /** The errors that Nest's filters have had, and so have logged if they were faults. */
  readonly handled = new WeakSet<object>();
  readonly #app: NestApp;

  constructor(app: NestApp) {
    this.#app = app;
  }

  /** A kind of step that no route needs is left out, so that it costs nothing. */
  stepsFor(all: readonly Enhancers[]): Required<Pick<AppOptions, 'guards' | 'interceptors' | 'filters'>> {
    return {
      guards: all.some(({ guards }) => guards.length > 0) ? [this.nestGuards] : [],
      interceptors: all.some(({ interceptors }) => interceptors.length > 0) ? [this.nestInterceptors] : [],
      filters: [this.nestFilters],
    };
  }

  private readonly nestGuards = (ctx: Context): boolean | Promise<boolean> => {
    const { guards } = this.#routeOf(ctx.route);
    return guards.length === 0 || withInstances(guards, ctx.req, (instances) => this.runGuards(instances, ctx));
  };

  private readonly nestInterceptors = (ctx: Context, next: () => Promise<unknown>): Promise<unknown> => {
    const { interceptors } = this.#routeOf(ctx.route);
    if (interceptors.length === 0) return next();
    return withInstances(interceptors, ctx.req, (instances) => this.runInterceptors(instances, ctx, next));
  };

  /** Tramline's own errors keep their body, unless the app has said how errors look. */
  private readonly nestFilters = async (
    error: unknown,
    req: HttpRequest,
    res: HttpResponse,
    next: Next,
  ): Promise<void> => {
    const route = req.route && this.routes.get(req.route);
    if (!route) return next(error);
    const handler = this.#app.routesResolver.routerExceptionsFilter.create({}, () => {});
    const own = await withInstances(route.filters, req, async (instances) => instances.map(asFilter));
    const filters = [...own.reverse(), ...handler.filters];
    let exception = error;
    const named = filters.flatMap(({ exceptionMetatypes }) => exceptionMetatypes).filter((type) => type !== Error);
    if (error instanceof HttpError && !isAny(error, named)) {
      exception = await exceptionFor(error, route.validationPipe);
      const isCaught = filters.some(({ exceptionMetatypes: types }) => types.length === 0 || isAny(exception, types));
      if (!isCaught && !(route.validationPipe && error instanceof ValidationError)) return next(error);
    }
    if (typeof error === 'object' && error) this.handled.add(error);
    handler.setCustomFilters(filters);
    handler.next(
      exception,
      this.#consumers.guardsConsumer.createContext([req, res, next], route.instance, route.handler),
    );
  };

  async runGuards(guards: readonly unknown[], { req, res, route }: Context): Promise<true> {
    const { instance, handler, asOnExpress } = this.#routeOf(route);
    const restore = asOnExpress(req);
    try {
      if (await this.#consumers.guardsConsumer.tryActivate(guards, [req, res], instance, handler, 'http')) return true;
    } finally {
      restore();
    }
    throw new common.ForbiddenException('Forbidden resource');
  }

  async runInterceptors(
    interceptors: readonly unknown[],
    ctx: Context,
    next: () => Promise<unknown>,
  ): Promise<unknown> {
    const { instance, handler, validationPipe, asOnExpress } = this.#routeOf(ctx.route);
    const restore = asOnExpress(ctx.req);
    let reply: unknown;
    let failure: { readonly error: HttpError; readonly exception: unknown } | undefined;
    const call = async (): Promise<unknown> => {
      restore();
      try {
        const result = await next();
        if (isReply(result)) reply = result;
        return result;
      } catch (error) {
        // An interceptor takes whatever is no HttpException for a fault.
        if (error instanceof HttpError) failure = { error, exception: await exceptionFor(error, validationPipe) };
        throw failure ? failure.exception : error;
      }
    };
    try {
      const { interceptorsConsumer } = this.#consumers;
      const results = await interceptorsConsumer.intercept(
        interceptors,
        [ctx.req, ctx.res],
        instance,
        handler,
        call,
        'http',
      );
      const result = await lastValueOf(results);
      // A redirect or a file cannot be put in an envelope.
      return reply ?? result;
    } catch (error) {
      throw failure && error === failure.exception ? failure.error : error;
    } finally {
      restore();
    }
  }

  get #consumers(): NestApp['routesResolver']['routerExplorer']['executionContextCreator'] {
    return this.#app.routesResolver.routerExplorer.executionContextCreator;
  }

  #routeOf(route: Route): BridgedRoute {
    const bridged = this.routes.get(route);
    if (!bridged) throw new Error(`Nest's guards for ${route.method} ${route.path} are not known.`);
    return bridged;
  }
}

/** Singletons are used at once, so that a store which a guard enters is still there for the handler. */
function withInstances<Result>(
  sources: readonly Source[],
  req: HttpRequest,
  use: (instances: unknown[]) => Promise<Result>,
): Promise<Result> {
  const instances = sources.map((source) => source(req));
  return instances.some((each) => isPromise(each)) ? Promise.all(instances).then(use) : use(instances);
}

function asFilter(instance: unknown): NestFilter {
  const filter = instance as { catch: NestFilter['func'] };
  const exceptionMetatypes = Reflect.getMetadata('__filterCatchExceptions__', filter.constructor) ?? [];
  return { func: filter.catch.bind(filter), exceptionMetatypes };
}

function isAny(error: unknown, types: readonly Type[]): boolean {
  return types.some((type) => error instanceof type);
}

function lastValueOf(results: Observable<unknown>): Promise<unknown> {
  let last: unknown;
  return new Promise((resolve, error) => {
    results.subscribe({ next: (value) => (last = value), error, complete: () => resolve(last) });
  });
}
