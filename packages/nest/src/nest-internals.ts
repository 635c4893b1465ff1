// All that the adapter knows of Nest beyond its public API. Nest tells an adapter nothing of the app, and Tramline
// controllers need its providers and its guards. The tests in test/nest hold these names to both majors.
import type { ArgumentsHost, Type, VersioningOptions } from '@nestjs/common';
import type { RouteInfo } from '@nestjs/common/interfaces';
import type { ApplicationConfig, ContextId } from '@nestjs/core';
import type { HttpRequest } from '@tramline/http';
import type { Observable } from 'rxjs';
import { core } from './peers';

/** Nest's record of one provider, guard or controller. */
export interface Wrapper {
  readonly token: unknown;
  readonly metatype: unknown;
  readonly instance: unknown;
  readonly host?: NestModule;
  readonly isTransient: boolean;
  isDependencyTreeStatic(): boolean;
  isDependencyTreeDurable(): boolean;
}

type Wrappers = Map<unknown, Wrapper>;

export interface NestModule {
  readonly name: string;
  readonly providers: Wrappers;
  /** Guards, interceptors and filters that decorators name. */
  readonly injectables: Wrappers;
  readonly controllers: Wrappers;
  readonly imports: Set<NestModule>;
  readonly exports: Set<unknown>;
  readonly metatype: unknown;
  addInjectable(type: Type, kind: string): unknown;
}

type Call = [args: unknown[], instance: object, handler: object];

interface ExceptionsHandler {
  readonly filters: readonly NestFilter[];
  setCustomFilters(filters: readonly NestFilter[]): void;
  next(exception: unknown, host: ArgumentsHost): void;
}

export interface NestFilter {
  readonly func: (exception: unknown, host: ArgumentsHost) => unknown;
  readonly exceptionMetatypes: readonly Type[];
}

interface RoutePathParts {
  readonly methodPath: string;
  readonly globalPrefix: string;
  readonly methodVersion: unknown;
  readonly versioningOptions: VersioningOptions | undefined;
}

export interface RoutesMapper {
  mapRouteToRouteInfo(route: unknown): RouteInfo[];
  mapControllersToRouteInfo?(): RouteInfo[];
}

export interface NestApp {
  readonly httpAdapter: object;
  readonly config: ApplicationConfig & { getRouteConflictPolicy?(): unknown };
  readonly container: { getModules(): Map<string, NestModule> & { readonly applicationId: string } };
  readonly contextModule: NestModule;
  readonly injector: {
    loadPrototype(wrapper: Wrapper, collection: Wrappers): void;
    loadInjectable(wrapper: Wrapper, host: NestModule): Promise<void>;
    loadPerContext(
      instance: unknown,
      host: NestModule,
      from: Wrappers,
      id: ContextId,
      wrapper: Wrapper,
    ): Promise<unknown>;
  };
  readonly middlewareModule: { readonly routesMapper: RoutesMapper; resolveMiddleware(): Promise<void> };
  readonly routesResolver: {
    readonly routePathFactory: { create(parts: RoutePathParts, method: number | undefined): string[] };
    readonly routerExceptionsFilter: { create(instance: object, handler: object): ExceptionsHandler };
    readonly routerExplorer: {
      getContextId(req: HttpRequest, isDurable: boolean): ContextId;
      readonly executionContextCreator: {
        readonly guardsConsumer: {
          tryActivate(guards: readonly unknown[], ...call: [...Call, 'http']): Promise<boolean>;
          createContext(...call: Call): ArgumentsHost;
        };
        readonly interceptorsConsumer: {
          intercept(
            interceptors: readonly unknown[],
            ...call: [...Call, next: () => Promise<unknown>, 'http']
          ): Promise<Observable<unknown>>;
        };
      };
    };
  };
  /** The phases of `init()`, in order. `registerRouter` begins with `registerMiddleware`. */
  registerModules(): Promise<void>;
  registerMiddleware(): Promise<void>;
  registerRouter(): Promise<void>;
  registerRouterHooks(): Promise<void>;
}

const listeners = new WeakMap<object, (app: NestApp) => void>();
let isWatching = false;

/** Calls `listener` when Nest constructs an app on this adapter. Apps on other adapters are left as they are. */
export function onNestApp(adapter: object, listener: (app: NestApp) => void): void {
  listeners.set(adapter, listener);
  if (isWatching) return;
  isWatching = true;
  const { prototype } = core.NestApplication;
  const { registerHttpServer } = prototype;
  prototype.registerHttpServer = function () {
    const app = this as unknown as NestApp;
    listeners.get(app.httpAdapter)?.(app);
    registerHttpServer.call(this);
  };
}

/** Adds work to a phase of one app's start. */
export function extendPhase<Name extends string>(
  owner: Record<Name, (...args: never[]) => Promise<void>>,
  name: Name,
  { before, after }: { before?: () => unknown; after?: () => unknown },
): void {
  const phase = owner[name];
  owner[name] = async (...args) => {
    await before?.();
    await phase.apply(owner, args);
    await after?.();
  };
}

const RELEASE = Symbol('tramline.release');

type HandlerStreams = unknown[] & { [RELEASE]?: unknown };

interface StreamTracker {
  settleHandlerStreams(streams: HandlerStreams, release: unknown): void;
  trackHandlerStream(value: unknown, streams: HandlerStreams): void;
}

/**
 * Nest 12 puts a callback for each request in a WeakMap, for a stream that the handler may return too late. That keeps
 * every request alive until a full collection, which costs a quarter of a trivial request's time. This adds the entry
 * only if a late result comes.
 */
export function deferLateStreamEntries(app: NestApp): void {
  const tracker = app.routesResolver.routerExplorer.executionContextCreator as unknown as StreamTracker;
  const { settleHandlerStreams: settle, trackHandlerStream: track } = tracker;
  const usesIn = (code: unknown): number => String(code).split('lateHandlerStreams').length - 1;
  if (usesIn(settle) !== 1 || usesIn(track) !== 1 || usesIn(tracker.constructor) !== 2) return;
  tracker.settleHandlerStreams = (streams, release) => void (streams[RELEASE] = release);
  tracker.trackHandlerStream = (value, streams) => {
    if (streams[RELEASE]) settle.call(tracker, streams, streams[RELEASE]);
    track.call(tracker, value, streams);
  };
}

export function modulesOf({ container }: NestApp): NestModule[] {
  return [...container.getModules().values()];
}

export function controllersOf(app: NestApp): Type[] {
  const types = modulesOf(app).flatMap(({ controllers }) => [...controllers.values()].map(({ metatype }) => metatype));
  return types.filter((type) => typeof type === 'function') as Type[];
}

/** The path that `RouterModule` has given a module. Undefined for none, and for the root. */
export function routerPathOf({ metatype }: NestModule, { container }: NestApp): string | undefined {
  const key = `__module_path__${container.getModules().applicationId}`;
  const path = Reflect.getMetadata(key, metatype as object) as string | undefined;
  return path === '/' ? undefined : path;
}
