import { Injector, type Layer, type Place, type ProblemReport, type Provider } from '@tramline/core';
import type { AppOptions, Settings } from '../contracts/app-options';
import { mergeBundledTransformers } from '../libraries/bundled-transformers';
import { checkValidatorVersion } from './check-validator-version';
import type { Compilation, Inherited } from './compilation';
import { append, descend, flatten, levelOfOptions, noSteps, reportUnusedSkips } from './levels';
import { extendPaths, ROOT } from './pattern/full-path';
import type { AppPlan, MiddlewarePlan } from './plan';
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
  const { providers = [], overrides = [], controllers = [], middleware = [], ...rest } = options;
  const { position } = place;
  const compilation: Compilation = {
    settings,
    report,
    routes: [],
    sealedGroups: [],
    pieces: new Map(),
    skips: new Map(),
  };
  mergeBundledTransformers(place, report);
  const injector = Injector.forApp(layer, { providers, overrides, builtIn }, place, report);

  const appMiddleware = flatten(middleware).flatMap((step, index): MiddlewarePlan[] =>
    isMount(step)
      ? [planMiddlewareMount(step, injector, compilation)]
      : planStep(step, ROLES.middleware, {
          level: 'app',
          place: { where: `middleware[${index}]`, position },
          injector,
          report,
        }),
  );
  const level = levelOfOptions(rest, 'app', place, report);
  const steps: Inherited = descend(
    { ...noSteps(injector), appMiddleware: append([], appMiddleware) },
    level,
    compilation,
  );
  const prefixes = extendPaths([ROOT], settings.prefix, 'base', { where: 'prefix', position }, compilation);
  const paths = prefixes.length > 0 ? prefixes : [ROOT];
  await planEntries(controllers, { where: 'controllers', position }, { paths, steps, sealedGroups: [] }, compilation);

  checkResolverNames(level.declaration, 'params', 0, 'warning', compilation);
  reportUnusedSkips(compilation);
  checkValidatorVersion(place, report);
  injector.finish();
  return {
    settings,
    routes: compilation.routes,
    sealedGroups: compilation.sealedGroups,
    prefixes: paths.flatMap(({ variants }) => variants.map(({ segments }) => segments)),
    unmatched: { ...steps, guards: [], resolvers: [], interceptors: [] },
  };
}
