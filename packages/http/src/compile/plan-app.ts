import { Injector, type Layer, type Place, type ProblemReport, type Provider } from '@tramline/core';
import type { AppOptions, Settings } from '../contracts/app-options';
import { mergeBundledTransformers } from '../libraries/bundled-transformers';
import { checkTypedRoutes } from './check-typed-routes';
import { checkValidatorVersion } from './check-validator-version';
import type { Compilation, Inherited } from './compilation';
import { append, descend, flatten, levelOfOptions, noSteps, reportUnusedSkips, type Level } from './levels';
import { listPlugins } from './list-plugins';
import { extendPaths, ROOT } from './pattern/full-path';
import type { AppPlan, MiddlewarePlan, PluginPlan } from './plan';
import { planEntries } from './plan-entries';
import { planMiddlewareMount } from './plan-mount';
import { checkResolverNames } from './plan-route';
import { isMount, planStep, ROLES } from './plan-step';

/** What stays the same from one compilation of an app to the next. */
export interface Foundation {
  readonly settings: Settings;
  readonly layer: Layer;
  /** The providers that the framework itself offers. */
  readonly builtIn: readonly Provider[];
}

/** Compiles checked options into a plan. It constructs no provider, and goes on past mistakes so as to report all. */
export async function planApp(
  options: AppOptions,
  foundation: Foundation,
  place: Place,
  report: ProblemReport,
): Promise<AppPlan> {
  const { settings, layer, builtIn } = foundation;
  const { providers = [], overrides = [], controllers = [] } = options;
  const { position } = place;
  const compilation: Compilation = {
    settings,
    report,
    routes: [],
    markedMethods: [],
    sealedGroups: [],
    pieces: new Map(),
    skips: new Map(),
  };
  mergeBundledTransformers(place, report);
  const plugins = listPlugins(options.plugins ?? [], place, report);
  const pluginProviders = plugins.map((each) => ({
    providers: each.options.providers ?? [],
    place: within(each, 'providers'),
  }));
  const injector = Injector.forApp(
    layer,
    { providers, overrides, builtIn },
    pluginProviders,
    place,
    report,
    settings.types,
  );

  const levels = [
    ...plugins.map((each) => appLevelOf(each.options, each.place.where, each.place, compilation)),
    appLevelOf(options, 'app', place, compilation),
  ];
  const steps = levels.reduce((outer, level) => addAppLevel(outer, level, compilation), noSteps(injector));
  const prefixes = extendPaths([ROOT], settings.prefix, 'base', { where: 'prefix', position }, compilation);
  const paths = prefixes.length > 0 ? prefixes : [ROOT];
  const surroundings = { paths, steps, sealedGroups: [] };
  for (const each of plugins)
    await planEntries(each.options.controllers ?? [], within(each, 'controllers'), surroundings, compilation);
  const firstOwnRoute = compilation.routes.length;
  await planEntries(controllers, { where: 'controllers', position }, surroundings, compilation);
  if (settings.types) checkTypedRoutes(compilation.routes.slice(firstOwnRoute), settings.types, report);

  checkResolverNames(levels.at(-1)!.declaration, 'params', 0, 'warning', compilation);
  reportUnusedSkips(compilation);
  checkValidatorVersion(place, report);
  injector.finish();
  return {
    settings,
    plugins,
    markedMethods: compilation.markedMethods,
    routes: compilation.routes,
    sealedGroups: compilation.sealedGroups,
    prefixes: paths.flatMap(({ variants }) => variants.map(({ segments }) => segments)),
    unmatched: { ...steps, guards: [], resolvers: [], interceptors: [] },
  };
}

/** The steps of a plugin, or the app's own. */
interface AppLevel extends Level {
  readonly middleware: readonly unknown[];
  readonly place: Place;
}

function appLevelOf(
  { middleware = [], ...steps }: AppOptions,
  label: string,
  place: Place,
  { report }: Compilation,
): AppLevel {
  return { ...levelOfOptions(steps, label, place, report), middleware, place };
}

/** All these levels have one depth, so that the filters of plugins and of the app compete by error class. */
function addAppLevel(outer: Inherited, level: AppLevel, compilation: Compilation): Inherited {
  const { injector } = outer;
  const { label, place } = level;
  const own = flatten(level.middleware).flatMap((step, index): MiddlewarePlan[] => {
    if (isMount(step)) return [planMiddlewareMount(step, label, injector, compilation)];
    const where = `${label === 'app' ? '' : `${label}, `}middleware[${index}]`;
    return planStep(step, ROLES.middleware, {
      level: label,
      place: { ...place, where },
      injector,
      report: compilation.report,
    });
  });
  const appMiddleware = append(outer.appMiddleware, own);
  return { ...descend({ ...outer, appMiddleware, depth: 0 }, level, compilation), depth: 1 };
}

function within({ place }: PluginPlan, list: string): Place {
  return { ...place, where: `${place.where}, ${list}` };
}
