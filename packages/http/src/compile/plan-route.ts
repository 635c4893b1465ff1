import type { Class, Place } from '@tramline/core';
import type { LevelDeclaration } from '../decorators/declaration';
import { nearestName } from '../errors/nearest-name';
import { stepProblems, stepWarnings } from '../errors/problems/step-problems';
import type { MetadataKey, Route } from '../express/route';
import type { Compilation, Inherited } from './compilation';
import type { FullPath } from './pattern/full-path';
import { foldCase, type Segment } from './pattern/segments';
import type { MiddlewarePlan, RoutePlan, StepPlan } from './plan';

/** The settings that decorators can give a route. */
export type RouteSettings = Pick<RoutePlan, 'conditions' | 'priority' | 'body' | 'status' | 'headers' | 'timeoutMs'>;

/** What the routes of one handler share. */
export interface RouteDraft extends Pick<RoutePlan, 'endpoint' | 'declaredBy' | 'sealedGroups'> {
  readonly controller: Class | undefined;
  readonly handler: string;
  readonly steps: Inherited;
  readonly settings: RouteSettings;
  readonly result?: RoutePlan['result'];
  readonly lowestRank?: boolean;
  readonly auxiliary?: boolean;
}

/** One verb and full path of a handler, and the decorator or call that names it. */
export interface Address {
  readonly method: string;
  readonly path: FullPath;
  readonly place: Place;
}

export function defaultSettings({ settings: { accept, limits } }: Compilation): RouteSettings {
  const body = { parse: true, accept, limit: limits.body, raw: false };
  return { conditions: [], priority: 0, body, status: undefined, headers: [], timeoutMs: limits.handlerMs };
}

/** Adds the plan of one verb and full path. */
export function addRoute(draft: RouteDraft, { method, path, place }: Address, { routes }: Compilation): void {
  const { steps, settings } = draft;
  const { names } = path;
  const appMiddleware = steps.appMiddleware.filter((step) => mayRunOn(step, path));
  const resolvers = steps.resolvers.filter(({ parameter }) => names.includes(parameter));
  const route: Route = Object.freeze({
    method,
    path: path.text || '/',
    controller: draft.controller,
    handler: draft.handler,
    middleware: namesOf([...appMiddleware, ...steps.middleware]),
    guards: namesOf(steps.guards),
    resolvers: namesOf(resolvers),
    interceptors: namesOf(steps.interceptors),
    filters: namesOf(steps.filters),
    finalizers: namesOf(steps.finalizers),
    meta: metaReader(steps.meta),
  });
  routes.push({
    route,
    place,
    variants: path.variants,
    parameterNames: names,
    endpoint: draft.endpoint,
    result: draft.result,
    declaredBy: draft.declaredBy,
    sealedGroups: draft.sealedGroups,
    lowestRank: draft.lowestRank ?? false,
    auxiliary: draft.auxiliary ?? false,
    appMiddleware,
    middleware: steps.middleware,
    guards: steps.guards,
    resolvers,
    interceptors: steps.interceptors,
    filters: steps.filters,
    finalizers: steps.finalizers,
    injector: steps.injector,
    conditions: settings.conditions,
    priority: settings.priority,
    body: settings.body,
    status: settings.status,
    headers: settings.headers,
    timeoutMs: settings.timeoutMs,
    meta: steps.meta,
  });
}

/**
 * Reports a level's resolvers whose parameter is in none of the routes added since `firstRoute`. For the app or a group
 * that is only a warning, since `app.update` may bring such routes later.
 */
export function checkResolverNames(
  { resolvers }: LevelDeclaration,
  where: string,
  firstRoute: number,
  severity: 'problem' | 'warning',
  { routes, report }: Compilation,
): void {
  if (resolvers.length === 0 || routes.length === firstRoute) return;
  const names = new Set(routes.slice(firstRoute).flatMap((plan) => plan.parameterNames));
  for (const { value, position } of resolvers.filter((each) => !names.has(each.value.parameter))) {
    const place: Place = { where, position };
    const name = String(value.parameter);
    if (severity === 'problem') report.add(stepProblems.UNKNOWN_RESOLVER_PARAM(name, nearestName(name, names)), place);
    else report.warn(stepWarnings.UNUSED_RESOLVER(name, nearestName(name, names)), place);
  }
}

const NONE: readonly string[] = Object.freeze([]);

function namesOf(steps: readonly StepPlan[]): readonly string[] {
  return steps.length === 0 ? NONE : Object.freeze(steps.map(({ name }) => name));
}

function metaReader(meta: Inherited['meta']): Route['meta'] {
  return <Value>(key: MetadataKey<Value>) => meta.get(key) as Value | undefined;
}

/**
 * Whether a mount may run on a path. It is false only if their literal segments show that they can never match the same
 * URL.
 */
function mayRunOn({ mount }: MiddlewarePlan, { variants }: FullPath): boolean {
  return !mount || mount.prefixes.some((prefix) => variants.some(({ segments }) => mayOverlap(prefix, segments)));
}

function mayOverlap(prefix: readonly Segment[], segments: readonly Segment[]): boolean {
  for (const [index, mounted] of prefix.entries()) {
    const own = segments[index];
    if (!own) return false;
    if (own.kind !== 'literal' || /[\\\0]/.test(own.text)) return true;
    if (mounted.kind === 'literal' && mounted.text !== foldCase(own.text)) return false;
  }
  return true;
}
