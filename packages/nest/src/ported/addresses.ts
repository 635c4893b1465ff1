import type { RequestMethod } from '@nestjs/common';
import type { RouteInfo } from '@nestjs/common/interfaces';
import { group, type AppOptions, type Route } from '@tramline/http';
import type { Version } from '../adapter/version-filter';
import type { NestApp, RoutesMapper } from '../nest-internals';
import { common, pathToRegexp } from '../peers';
import { nameOfRoute, type Problems } from './problems';
import { valueOn } from './route-metadata';

/** From Nest's `@Version`, or the app's default. */
export function versionOf(route: Route, { config }: NestApp): Version | undefined {
  const versioning = config.getVersioning();
  return versioning && ((valueOn(route, '__version__') as Version | undefined) ?? versioning.defaultVersion);
}

/** What Nest would put before the route's path: the global prefix and the URI version, once for each version. */
function basesOf(route: Route, app: NestApp): string[] {
  const parts = {
    methodPath: route.path,
    globalPrefix: app.config.getGlobalPrefix(),
    methodVersion: versionOf(route, app),
    versioningOptions: app.config.getVersioning(),
  };
  const own = route.path.replace(/\/$/, '');
  const paths = app.routesResolver.routePathFactory.create(parts, requestMethodOf(route));
  return paths.map((path) => path.slice(0, path.length - own.length).replace(/\/$/, ''));
}

/** The `prefix` option stands inside Nest's prefix and version. If it names those too, they are not doubled. */
export function innerPrefix(prefix = '', { config }: NestApp): string {
  const versioning = config.getVersioning();
  const isInPath = versioning?.type === common.VersioningType.URI && typeof versioning.defaultVersion === 'string';
  const version = isInPath
    ? `${versioning.prefix === false ? '' : (versioning.prefix ?? 'v')}${String(versioning.defaultVersion)}`
    : '';
  const slashed = (path: string): string => `/${path}`.replace(/^\/+/, '/').replace(/\/$/, '');
  return [config.getGlobalPrefix(), version]
    .map(slashed)
    .reduce((rest, outer) => (`${rest}/`.startsWith(`${outer}/`) ? rest.slice(outer.length) : rest), slashed(prefix));
}

/**
 * Puts the routes where Nest would serve them, which is also where its middleware is mounted. `routes` are those of
 * `options`, and `routesOf` plans other options.
 */
export async function placeRoutes(
  options: AppOptions & { readonly prefix: string },
  routes: readonly Route[],
  routesOf: (options: AppOptions) => Promise<Route[]>,
  app: NestApp,
  problems: Problems,
): Promise<AppOptions> {
  const oddOneIn = (some: readonly Route[]): Route | undefined =>
    some.find((route) => String(basesOf(route, app)) !== String(basesOf(some[0]!, app)));
  const [base = '', ...otherBases] = routes[0] ? basesOf(routes[0], app) : [];
  if (!oddOneIn(routes) && otherBases.length === 0) return { ...options, prefix: base + options.prefix };

  const ofPlugins = await routesOf({ ...options, controllers: [] });
  for (const route of ofPlugins.filter((each) => String(basesOf(each, app)) !== '')) {
    const message =
      "A plugin's routes cannot follow Nest's prefix and versions while those differ among Tramline's routes.";
    problems.add(nameOfRoute(route), message, "List its controller in the adapter's controllers.");
  }
  const controllers = [];
  for (const entry of (options.controllers ?? []).flat(Infinity as 1)) {
    const own = (await routesOf({ ...options, controllers: [entry] })).slice(ofPlugins.length);
    const odd = oddOneIn(own);
    if (odd) {
      const message = `Nest's global prefix or URI version differs between this route and ${nameOfRoute(own[0]!)}.`;
      problems.add(
        nameOfRoute(odd),
        message,
        "Move it to a controller that has its own entry in the adapter's controllers.",
      );
    }
    const path = (own[0] ? basesOf(own[0], app) : ['']).map((each) => each + options.prefix || '/');
    controllers.push(group({ path, controllers: [entry] }));
  }
  return { ...options, prefix: undefined, controllers };
}

/** Lets `forRoutes()` and `exclude()` take a Tramline controller, whose routes Nest cannot read. */
export function teachRoutes(mapper: RoutesMapper, routes: readonly Route[], app: NestApp): void {
  const infoOf = (route: Route): RouteInfo[] =>
    [versionOf(route, app)].flat().map((version) => ({
      path: nestPatternOf(route.path),
      method: requestMethodOf(route),
      ...(version && { version: version as string }),
    }));
  const { mapRouteToRouteInfo, mapControllersToRouteInfo } = mapper;
  mapper.mapRouteToRouteInfo = (given) => {
    const own = routes.filter(({ controller }) => controller && controller === given);
    return own.length > 0 ? own.flatMap(infoOf) : mapRouteToRouteInfo.call(mapper, given);
  };
  mapper.mapControllersToRouteInfo &&= () => [...mapControllersToRouteInfo!.call(mapper), ...routes.flatMap(infoOf)];
}

export function requestMethodOf({ method }: Route): RequestMethod {
  const { RequestMethod: methods } = common;
  return methods[(method === 'WS' ? 'GET' : method) as 'GET'] ?? methods.ALL;
}

/** A pattern in Nest's syntax that matches at least the same paths. */
export function nestPatternOf(pattern: string): string {
  const plain = pattern
    .replace(/(:\w+)\((?:\\.|[^()\\]|\([^()]*\))*\)/g, '$1')
    .replace(/([/.]:\w+)\?/g, '{$1}')
    .replace(/\/\*$/, '{/}*')
    .replace(/\*$/, '{*rest}');
  try {
    if (/[\^$|]/.test(plain)) throw new TypeError('This is the text of a RegExp.');
    pathToRegexp.pathToRegexp(plain);
    return plain;
  } catch {
    return `${/^(\/[\w.~-]+(?=\/))*/.exec(pattern)![0]}{/}{*rest}`;
  }
}
