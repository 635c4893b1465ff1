// Route decorators take effect only on the classes in `controllers`. These checks find them anywhere else.
import { lineage, type AbstractClass, type Class, type ProblemReport, type ProviderNode } from '@tramline/core';
import { declarations, type Declaration } from '../decorators/declaration';
import { routingProblems, routingWarnings } from '../errors/problems/routing-problems';
import { flatten } from './levels';
import type { AppPlan, RoutePlan } from './plan';

/** A class that is provided in a controller's place gives the methods, while the routes and steps stay the controller's. */
export function checkReplacement(
  controller: Class,
  provider: ProviderNode | undefined,
  routes: readonly RoutePlan[],
  report: ProblemReport,
): void {
  const { type, place } = provider?.recipe ?? {};
  if (!type || !place || type === controller) return;
  const shared = lineage(controller);
  for (const each of lineage(type).filter((one) => !shared.includes(one))) {
    for (const [method, declaration] of stepDeclarationsOf(each)) {
      const covered = routes.filter(({ route }) => method === undefined || route.handler === String(method));
      const isSkipped = (guard: unknown): boolean =>
        covered.some(({ guards }) => !guards.some(({ source }) => source === guard));
      const skipsGuard = declaration.guards.some(({ value }) => flatten(value).some(isSkipped));
      if (skipsGuard) report.add(routingProblems.REPLACEMENT_GUARD_SKIPPED(type.name, controller.name), place);
      else report.warn(routingWarnings.NOT_SERVED(each.name, `it only stands in for ${controller.name}`), place);
    }
  }
}

/** Warns of services and steps that have a route's decorators, such as `@UseGuards` on a service's method. */
export function checkProviderDecorators({ unmatched, routes }: AppPlan, report: ProblemReport): void {
  const controllers = new Set(routes.map(({ endpoint }) => endpoint.kind === 'method' && endpoint.controller));
  for (const node of unmatched.injector.nodes) {
    const { type, place } = node.recipe;
    // A controller may be listed as a provider, for `app.update` to serve it later.
    if (!type || controllers.has(node) || lineage(type).some((each) => declarations.read(each)?.controller)) continue;
    if (lineage(type).some((each) => stepDeclarationsOf(each).length > 0)) {
      report.warn(routingWarnings.NOT_SERVED(type.name, 'it is not a controller'), place);
    }
  }
}

/** What a class declares about routes and their steps, for itself and by method. Metadata may have other readers. */
export function stepDeclarationsOf(type: AbstractClass): [string | symbol | undefined, Declaration][] {
  return [undefined, ...declarations.methods(type)].flatMap((method) => {
    const declaration = declarations.read(type, method);
    const isUsed = declaration && isAboutRoutes(declaration);
    return isUsed ? [[method, declaration]] : [];
  });
}

export function hasOnlyMarkers(declaration: Declaration): boolean {
  return declaration.markers !== undefined && !isAboutRoutes(declaration);
}

function isAboutRoutes({ markers, ...declaration }: Declaration): boolean {
  if (declaration.status ?? declaration.priority ?? declaration.timeout) return true;
  return Object.values(declaration).some((each) => Array.isArray(each) && each.length > 0);
}
