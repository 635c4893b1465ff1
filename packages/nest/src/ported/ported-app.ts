import { plugin, type AppOptions, type Host, type Route } from '@tramline/http';
import type { ControllerRoute } from '../adapter/controller-routes';
import { versionTest } from '../adapter/version-filter';
import type { Application } from '../express/application';
import { extendPhase, type NestApp } from '../nest-internals';
import { innerPrefix, placeRoutes, requestMethodOf, teachRoutes, versionOf } from './addresses';
import { Bridge } from './bridge';
import { checkCarriedOver, rejectsUnknown } from './carried-over';
import { enhancersOf, type Enhancers } from './enhancers';
import { expressViewOf } from './express-view';
import { checkLeftBehind } from './left-behind';
import { NestContainer } from './nest-container';
import { nestLogger } from './nest-logger';
import { PortedRoutes, type Conditions, type HostedApp } from './ported-routes';
import { Problems } from './problems';
import { rivalsOf } from './rivals';
import { subjectOf } from './route-metadata';
import { sharedProviders } from './shared-providers';

/** The Tramline app in the adapter's options, which boots in step with Nest's. */
export class PortedApp {
  readonly #given: AppOptions;
  readonly #host: Host;
  readonly #application: Application;
  readonly #routes: PortedRoutes;
  #hosted: HostedApp | undefined;
  #hasJoined = false;

  static isNeededFor({ controllers, plugins, providers }: AppOptions): boolean {
    return [controllers, plugins, providers].some((list) => list?.length);
  }

  constructor(given: AppOptions, host: Host, application: Application) {
    this.#given = given;
    this.#host = host;
    this.#application = application;
    this.#routes = new PortedRoutes(application);
  }

  /** The routes are planned before Nest reads its middleware. Providers start after Nest's `onModuleInit` hooks. */
  joinBoot(app: NestApp, nestRoutes: () => ControllerRoute[]): void {
    if (this.#hasJoined) throw new Error('An adapter with controllers serves one app. Make another for this app.');
    this.#hasJoined = true;
    const { router } = this.#application;
    let start: (nestRoutes: readonly ControllerRoute[]) => Promise<void>;
    extendPhase(app, 'registerModules', { before: async () => (start = await this.#plan(app)) });
    extendPhase(app, 'registerMiddleware', { after: () => router.use('/', this.#routes.beforeNestRoutes) });
    extendPhase(app, 'registerRouter', { after: () => router.use('/', this.#routes.after(Infinity)) });
    extendPhase(app, 'registerRouterHooks', { before: () => start(nestRoutes()) });
  }

  checkStarted(): void {
    if (this.#hosted) return;
    throw new Error(
      'The app was made by another copy of @nestjs/core than the one that tramline/nest has loaded, so its Tramline ' +
        'controllers cannot start. Run `npm ls @nestjs/core`, and keep one copy.',
    );
  }

  async close(): Promise<void> {
    await this.#hosted?.close();
  }

  /** Gives the function that starts the app. */
  async #plan(app: NestApp): Promise<(nestRoutes: readonly ControllerRoute[]) => Promise<void>> {
    const problems = new Problems();
    const container = new NestContainer(app, problems);
    const bridge = new Bridge(app);
    const lookUp = sharedProviders(container, bridge);
    const routesOf = async (options: AppOptions): Promise<Route[]> =>
      (await this.#host.plan(options, lookUp)).map(({ route }) => route);

    const unplaced = { ...this.#defaults(app, bridge), ...this.#given, prefix: innerPrefix(this.#given.prefix, app) };
    const routes = await routesOf(unplaced);
    const enhancers = routes.map((route) => enhancersOf(route, app, container));
    checkCarriedOver(routes, app, unplaced, problems);
    checkLeftBehind(routes, app, problems);
    const placed = await placeRoutes(unplaced, routes, routesOf, app, problems);
    if (placed.shutdown?.signals) {
      const message = 'It would close only the Tramline part of the app.';
      problems.add('shutdown.signals', message, 'Call app.enableShutdownHooks() in its place.', 'BAD_OPTION');
    }
    problems.throwIfAny();
    await container.constructAdded();
    const { middlewareModule } = app;
    extendPhase(middlewareModule, 'resolveMiddleware', {
      before: () => teachRoutes(middlewareModule.routesMapper, routes, app),
    });

    return async (nestRoutes) => {
      const hosted = await this.#host.start(this.#withSteps(placed, bridge, routes, enhancers), lookUp);
      this.#hosted = hosted;
      for (const each of hosted.routes) {
        const { route } = each;
        bridge.routes.set(route, {
          ...enhancersOf(route, app, container),
          ...subjectOf(each, requestMethodOf(route)),
          asOnExpress: expressViewOf(route),
        });
      }
      this.#routes.open(
        hosted,
        new Map(hosted.routes.map(({ route }) => [route, conditionsOf(route, app, nestRoutes)])),
      );
    };
  }

  /** Where Nest's app has made a choice, a ported route keeps it. */
  #defaults({ config }: NestApp, bridge: Bridge): AppOptions {
    return {
      caseSensitive: false,
      query: this.#application.settings['query parser'] === 'extended' ? 'extended' : 'simple',
      validation: { unknown: config.getGlobalPipes().some(rejectsUnknown) ? 'reject' : 'strip' },
      logger: nestLogger((error) => bridge.handled.has(error)),
    };
  }

  /** Nest's steps come before Tramline's, and its filters after. */
  #withSteps(options: AppOptions, bridge: Bridge, routes: readonly Route[], all: readonly Enhancers[]): AppOptions {
    const { filters, ...steps } = bridge.stepsFor(all);
    const middleware = routes.some(({ method }) => method === 'WS') ? [this.#routes.nestMiddleware] : [];
    return {
      ...options,
      plugins: [plugin({ name: 'nest', middleware, ...steps }), ...(options.plugins ?? [])],
      filters: [...(options.filters ?? []), ...filters],
    };
  }
}

function conditionsOf(route: Route, app: NestApp, nestRoutes: readonly ControllerRoute[]): Conditions {
  const version = versionOf(route, app);
  return {
    rivals: rivalsOf(route, nestRoutes),
    isVersionAskedFor: version ? versionTest(version, app.config.getVersioning()!) : undefined,
  };
}
