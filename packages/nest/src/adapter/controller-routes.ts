import type { Token } from 'path-to-regexp';
import type { Layer, Router } from '../express/router';
import { controllersOf, type NestApp } from '../nest-internals';
import { logger, pathToRegexp } from '../peers';

const LABEL = Symbol('tramline.label');
/** In the order of Nest's `RouteParamtypes`. */
const NEXT_PARAMETER = '2:';

interface Label {
  readonly name: string;
  /** Whether it may leave a request to a later route. */
  readonly mayPass: boolean;
}

/** A route of one of Nest's controllers. */
export interface ControllerRoute extends Label {
  readonly layer: Layer;
  readonly pattern: string;
  /** In lower case. Undefined for `@All`. */
  readonly verb: string | undefined;
}

/** Nest gives an adapter only a function for each route, but copies the metadata of the method onto it. */
export function labelControllerMethods(app: NestApp): void {
  for (const type of controllersOf(app)) {
    for (let holder = type.prototype as object; holder; holder = Object.getPrototypeOf(holder)) {
      for (const [key, { value: method }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
        if (key === 'constructor' || typeof method !== 'function' || !Reflect.hasMetadata('path', method)) continue;
        const parameters = Object.keys(Reflect.getMetadata('__routeArguments__', type, key) ?? {});
        const mayPass =
          Boolean(Reflect.getMetadata('host', type)) ||
          parameters.some((each) => each.startsWith(NEXT_PARAMETER)) ||
          (Reflect.getMetadata(LABEL, method) as Label | undefined)?.mayPass === true;
        Reflect.defineMetadata(LABEL, { name: `${holder.constructor.name}.${key}`, mayPass }, method);
      }
    }
  }
}

/** `versioned` has the handlers that take only some versions. */
export function controllerRoutesOf(router: Router, versioned: WeakSet<object>): ControllerRoute[] {
  return router.stack.flatMap((layer) => {
    const { handle, method: verb } = layer.route?.stack[0] ?? {};
    const label = handle && (Reflect.getMetadata(LABEL, handle) as Label | undefined);
    if (!label) return [];
    return {
      ...label,
      mayPass: label.mayPass || versioned.has(handle),
      layer,
      verb,
      pattern: String(layer.route!.path),
    };
  });
}

/** Warns of each route whose requests all go to earlier ones, as when `:id` stands before `me`. */
export function warnOfUnreachable(routes: readonly ControllerRoute[], router: Router): void {
  const byLayer = new Map(routes.map((route) => [route.layer, route]));
  for (const route of routes) {
    const winners = samplesOf(pathToRegexp.parse(route.pattern).tokens).map((path) =>
      router
        .candidatesFor(path)
        .map((layer) => byLayer.get(layer))
        .find((other) => other && takesFirst(other, route, path)),
    );
    const [winner] = winners;
    // One method may have two spellings of a path.
    if (!winner || winners.includes(undefined) || winner.name === route.name) continue;
    logger.warn(
      `${describeRoute(route)} can never be reached, because ${describeRoute(winner)} is declared before it. ` +
        'Declare it first, or remove it.',
    );
  }
}

export function describeRoute({ verb = 'all', pattern, name }: ControllerRoute): string {
  return `${verb.toUpperCase()} ${pattern} (${name})`;
}

function takesFirst({ layer, verb, mayPass }: ControllerRoute, later: ControllerRoute, path: string): boolean {
  if (mayPass || layer.position >= later.layer.position) return false;
  if (verb !== undefined && (later.verb === undefined || !layer.route!.handles(later.verb))) return false;
  return matchesPath(layer, path);
}

export function matchesPath({ match }: Layer, path: string): boolean {
  try {
    return match(path) !== false;
  } catch {
    // It matches, and has a parameter that cannot be decoded.
    return true;
  }
}

/** Paths that stand for all that a pattern matches. Their parameters have text that no pattern has. */
function samplesOf(tokens: readonly Token[]): string[] {
  const choicesOf = (token: Token): string[] => {
    if (token.type === 'text') return [token.value];
    if (token.type === 'group') return ['', ...samplesOf(token.tokens)];
    return token.type === 'param' ? ['\0'] : ['\0', '\0/'.repeat(20) + '\0'];
  };
  return tokens.reduce((paths, token) => paths.flatMap((path) => choicesOf(token).map((text) => path + text)), ['']);
}
