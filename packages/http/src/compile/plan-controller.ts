import { lineage, type AbstractClass, type Class, type Place, type ProviderNode } from '@tramline/core';
import { declarations, type Declaration, type Written } from '../decorators/declaration';
import { routingProblems, routingWarnings } from '../errors/problems/routing-problems';
import type { Compilation, Inherited, Surroundings } from './compilation';
import { planParameters } from './input/plan-parameters';
import { descend } from './levels';
import { checkNestDecorators, checkNestVerbs } from './nest-leftovers';
import { checkReturnsOnClass, planMethodResult } from './output/plan-result';
import { extendPaths } from './pattern/full-path';
import { addRoute, checkResolverNames, defaultSettings, type Address, type RouteSettings } from './plan-route';
import { refineSettings } from './route-settings';
import { checkReplacement, hasOnlyMarkers } from './stray-decorators';

/** What one class of a lineage has declared, for itself or for one method. */
interface DeclaredLevel {
  readonly declaration: Declaration;
  readonly label: string;
  readonly where: string;
}

/** A controller at one place in the app. */
export interface Mounted extends Surroundings {
  readonly type: Class;
  readonly provider: ProviderNode | undefined;
  readonly ownPath: unknown;
  readonly settings: RouteSettings;
}

type MethodsPlanner = (mounted: Mounted, methods: Iterable<string | symbol>, compilation: Compilation) => void;

/** The controllers whose methods another package plans, such as sockets, by what their decorator has recorded. */
export const methodsPlanners = new WeakMap<Written, MethodsPlanner>();

/** The nearest `@Controller` of a class or its ancestors. */
export function controllerDeclaration(type: AbstractClass): Written | undefined {
  return lineage(type)
    .map((each) => declarations.read(each)?.controller)
    .findLast(Boolean);
}

/** Adds the routes of a controller, its inherited ones too. */
export function planController(
  type: Class,
  { value: ownPath, position }: Written,
  outer: Surroundings,
  compilation: Compilation,
): void {
  const { routes, report } = compilation;
  const place: Place = { where: type.name, position };
  const firstRoute = routes.length;
  const levels = levelsOf(type, undefined);
  const mounted: Mounted = {
    ...applyLevels(outer.steps, defaultSettings(compilation), levels, compilation),
    type,
    ownPath,
    provider: outer.steps.injector.consumer(type, place),
    paths: extendPaths(outer.paths, ownPath, 'controller', place, compilation),
    sealedGroups: outer.sealedGroups,
  };
  const methods = new Set(lineage(type).flatMap((each) => declarations.methods(each)));
  const planMethods = methodsPlanners.get(controllerDeclaration(type)!);
  if (planMethods) planMethods(mounted, methods, compilation);
  else for (const method of methods) planMethod(mounted, method, compilation);

  const routed = routes.slice(firstRoute);
  checkNestDecorators(type, undefined, mounted.steps, place, report);
  checkNestVerbs(type, new Set(routed.map(({ route }) => route.handler)), place, report);
  checkReturnsOnClass(type, report);
  checkReplacement(type, mounted.provider, routed, report);
  if (methods.size === 0) report.warn(routingWarnings.NO_ROUTES(type.name), place);
  // A base class may have a resolver that only some of its subclasses need.
  const own = declarations.read(type);
  if (own) checkResolverNames(own, type.name, firstRoute, 'problem', compilation);
}

export function planMethod(mounted: Mounted, method: string | symbol, compilation: Compilation): void {
  const { type, sealedGroups } = mounted;
  const levels = levelsOf(type, method);
  const verbs = verbsOf(levels);
  const place = placeOfHandler(type, method, levels, verbs, compilation);
  if (!place) return;

  const { steps, settings } = applyLevels(mounted.steps, mounted.settings, levels, compilation);
  checkNestDecorators(type, method, steps, place, compilation.report);
  const addresses = addressesOf(verbs, mounted, place.where, compilation);
  // Without a sound path, every @Param would be reported as well.
  if (addresses.length === 0) return;

  const parameters = planHandlerParameters(type, method, place, addresses, steps, settings, compilation);
  const draft = {
    controller: type,
    handler: String(method),
    endpoint: { kind: 'method', controller: mounted.provider, method, parameters },
    result: planMethodResult(type, method, place, compilation),
    declaredBy: type,
    steps,
    settings: withRawBody(settings, parameters),
    sealedGroups,
  } as const;
  const firstRoute = compilation.routes.length;
  for (const address of addresses) addRoute(draft, address, compilation);
  for (const level of levels) checkResolverNames(level.declaration, level.where, firstRoute, 'problem', compilation);
}

/** An override that names verbs replaces its ancestor's. Its steps add to theirs. */
function verbsOf(levels: readonly DeclaredLevel[]): Declaration['routes'] {
  return levels.findLast(({ declaration }) => declaration.routes.length > 0)?.declaration.routes ?? [];
}

/** Undefined, with a report, for a decorated member that cannot be a handler. */
function placeOfHandler(
  type: Class,
  method: string | symbol,
  levels: readonly DeclaredLevel[],
  verbs: Declaration['routes'],
  { report, markedMethods }: Compilation,
): Place | undefined {
  const where = `${type.name}.${String(method)}`;
  const misplaced = levels.find(({ declaration }) => declaration.misplaced)?.declaration.misplaced;
  const place: Place = { where, position: misplaced ?? verbs[0]?.position };
  if (misplaced || typeof type.prototype[method] !== 'function') {
    return void report.add(routingProblems.MISPLACED_DECORATOR(where), place);
  }
  // Whether that is a slip depends on whether anything looks for markers, which is not known yet.
  if (verbs.length === 0 && levels.every(({ declaration }) => hasOnlyMarkers(declaration)))
    return void markedMethods.push(place);
  if (verbs.length === 0) return void report.warn(routingWarnings.NOT_A_ROUTE(where), place);
  if (method === 'onStart' || method === 'onStop') report.add(routingProblems.RESERVED_NAME(where), place);
  return place;
}

function addressesOf(
  verbs: Declaration['routes'],
  mounted: Mounted,
  where: string,
  compilation: Compilation,
): Address[] {
  const addresses: Address[] = [];
  for (const { value, position } of verbs) {
    const place: Place = { where, position };
    const paths = extendPaths(mounted.paths, value.path, 'route', place, compilation);
    if (paths[0] && repeats(mounted.ownPath, value.path)) {
      compilation.report.warn(routingWarnings.REPEATED_PATH(String(value.path), paths[0].text), place);
    }
    for (const path of paths) addresses.push({ method: value.method, path, place });
  }
  return addresses;
}

function withRawBody(settings: RouteSettings, parameters: ReturnType<typeof planParameters>): RouteSettings {
  const raw = parameters.some(({ source }) => source === 'raw-body');
  return raw ? { ...settings, body: { ...settings.body, raw } } : settings;
}

function planHandlerParameters(
  controller: Class,
  method: string | symbol,
  place: Place,
  addresses: readonly Address[],
  { resolvers, injector }: Inherited,
  { body }: RouteSettings,
  { report, settings }: Compilation,
): ReturnType<typeof planParameters> {
  const pathNames =
    addresses.length === 1 ? addresses[0]!.path.names : [...new Set(addresses.flatMap(({ path }) => path.names))];
  return planParameters({
    controller,
    method,
    place,
    paths: addresses.map(({ path }) => path.text || '/'),
    pathNames,
    resolvedNames: resolvers.map(({ parameter }) => parameter).filter((name) => pathNames.includes(name)),
    parsesBody: body.parse,
    injector,
    report,
    settings,
  });
}

function levelsOf(type: Class, method: string | symbol | undefined): DeclaredLevel[] {
  const levels: DeclaredLevel[] = [];
  for (const each of lineage(type)) {
    const declaration = declarations.read(each, method);
    const where = method === undefined ? each.name : `${each.name}.${String(method)}`;
    if (declaration)
      levels.push({ declaration, where, label: `${method === undefined ? 'class' : 'method'} ${where}` });
  }
  return levels;
}

function applyLevels(
  steps: Inherited,
  settings: RouteSettings,
  levels: readonly DeclaredLevel[],
  compilation: Compilation,
): { steps: Inherited; settings: RouteSettings } {
  for (const level of levels) {
    steps = descend(steps, level, compilation);
    settings = refineSettings(settings, level.declaration, level.where, compilation.report);
  }
  return { steps, settings };
}

function repeats(controllerPath: unknown, methodPath: unknown): boolean {
  if (typeof controllerPath !== 'string' || typeof methodPath !== 'string') return false;
  const bare = (path: string): string => path.replace(/^\/|\/$/g, '');
  return bare(methodPath) !== '' && bare(methodPath) === bare(controllerPath);
}
