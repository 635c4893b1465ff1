// A ported controller is in no module. These checks find what it had from being in one.
import type { Type } from '@nestjs/common';
import type { Route } from '@tramline/http';
import { modulesOf, routerPathOf, type NestApp, type NestModule } from '../nest-internals';
import { core, logger } from '../peers';
import { dependenciesOf, possibleHostsOf } from './dependencies';
import { nameOfRoute, type Problems } from './problems';
import { listedOn } from './route-metadata';

/** Decorators that their package finds by searching the modules, by the key of their metadata. */
const FOUND_IN_MODULES = {
  SCHEDULER_TYPE: '@Cron, @Interval or @Timeout of @nestjs/schedule',
  EVENT_LISTENER_METADATA: '@OnEvent',
  'microservices:pattern': '@MessagePattern or @EventPattern',
};

/** Reports what no longer reaches the ported controllers. */
export function checkLeftBehind(routes: readonly Route[], app: NestApp, problems: Problems): void {
  const ported = routes.filter(({ controller }) => controller);
  if (ported.length === 0) return;
  checkRouterPaths(ported, app, problems);
  for (const guard of guardClassesOf(ported, app)) checkDiscovery(guard, app, problems);
  for (const controller of new Set(ported.map((route) => route.controller!))) warnOfUnfoundMethods(controller);
}

/** Middleware that guards a module's path does not cover a route that has lost that path. */
function checkRouterPaths(routes: readonly Route[], app: NestApp, problems: Problems): void {
  const modules = modulesOf(app);
  const isUnder = (path: string | undefined, module: NestModule): boolean =>
    `${path}/`.toLowerCase().includes(`${routerPathOf(module, app)}/`.toLowerCase());
  const fixFor = (module: NestModule): string =>
    `Put its controllers in group({ path: '${routerPathOf(module, app)}', controllers })`;

  for (const module of modules.filter((each) => routerPathOf(each, app))) {
    const served = modules.filter(({ controllers }) => controllers.size > 0).map((each) => routerPathOf(each, app));
    if ([...served, ...routes.map(({ path }) => path)].some((path) => isUnder(path, module))) continue;
    const message = `No route is left under its RouterModule path, so a controller that was ported from it has lost that path, and the middleware for it.`;
    problems.add(module.name, message, `${fixFor(module)}. If it had none, take it out of RouterModule.`);
  }
  for (const route of new Map(routes.map((each) => [each.controller!, each])).values()) {
    const routed = modules.filter((each) => routerPathOf(each, app));
    const [host] = possibleHostsOf(route.controller!, routed);
    if (!host || routed.some((each) => isUnder(route.path, each))) continue;
    logger.warn(
      `${nameOfRoute(route)} is under no RouterModule path. If it comes from a module that has one, such as ${host.name}, it has lost that path and the middleware for it. ${fixFor(host)}.`,
    );
  }
}

function guardClassesOf(routes: readonly Route[], { config }: NestApp): Set<Type> {
  const guards = [
    ...config.getGlobalGuards(),
    ...config.getGlobalRequestGuards().map(({ metatype }) => metatype),
    ...routes.flatMap((route) => listedOn(route, '__guards__')),
  ];
  return new Set(guards.map((each) => (typeof each === 'function' ? each : (each as object).constructor) as Type));
}

/** A guard that lists the controllers to learn their rules finds no rule for a ported one. */
function checkDiscovery(guard: Type, app: NestApp, problems: Problems): void {
  const message = 'does not find Tramline controllers, so this guard may let anyone into their routes.';
  const fix = 'Read the metadata with Reflector, from context.getClass() and context.getHandler().';
  // A Set's loop also visits what is added.
  const classes = new Set([guard]);
  for (const type of classes) {
    for (const token of Object.values(dependenciesOf(type)).flat()) {
      if (token === core.DiscoveryService || token === core.ModulesContainer) {
        const { name } = token as Type;
        // A service may search for something else, such as providers, and the guard cannot be told to do without it.
        if (type === guard) problems.add(guard.name, `Its ${name} ${message}`, fix);
        else logger.warn(`${guard.name} uses ${type.name}, whose ${name} ${message} ${fix}`);
        return;
      }
      const made = modulesOf(app)
        .find(({ providers }) => providers.has(token))
        ?.providers.get(token)?.metatype;
      if (typeof made === 'function') classes.add(made as Type);
    }
  }
}

function warnOfUnfoundMethods(controller: Type): void {
  for (let holder = controller.prototype as object; holder; holder = Object.getPrototypeOf(holder)) {
    for (const [name, { value: method }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      for (const [key, decorators] of Object.entries(FOUND_IN_MODULES)) {
        if (typeof method !== 'function' || !Reflect.hasOwnMetadata(key, method)) continue;
        logger.warn(
          `${controller.name}.${name} has ${decorators}, which never runs on a Tramline controller. Move the method to a class in one of Nest's modules.`,
        );
      }
    }
  }
}
