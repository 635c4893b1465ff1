import type { Injector, Place } from '@tramline/core';
import type { MountEntry } from '../contracts/entries';
import { stepProblems } from '../errors/problems/step-problems';
import type { Compilation, Surroundings } from './compilation';
import { flatten } from './levels';
import { extendPaths, ROOT } from './pattern/full-path';
import type { MiddlewarePlan, StepPlan } from './plan';
import { addRoute, defaultSettings } from './plan-route';
import { planStep, ROLES } from './plan-step';

/** A mount in the app's `middleware`. */
export function planMiddlewareMount(
  entry: MountEntry,
  level: string,
  injector: Injector,
  compilation: Compilation,
): MiddlewarePlan {
  const place = placeOf(entry);
  // Express and its Routers ignore case. A mount that did not would let /ADMIN past it, to a Router that serves it.
  const lenient = { ...compilation, settings: { ...compilation.settings, caseSensitive: false } };
  const base = extendPaths([ROOT], compilation.settings.prefix, 'base', place, lenient);
  const paths = extendPaths(base, entry.path, 'base', place, lenient);
  const prefixes = paths.flatMap(({ variants }) => variants.map(({ segments }) => segments));
  return {
    name: `mount(${paths.map(({ text }) => text || '/').join(', ')})`,
    level,
    source: entry,
    mount: { prefixes, handlers: planHandlers(entry, injector, compilation) },
  };
}

/** A mount in `controllers`. */
export function planRouteMount(
  entry: MountEntry,
  { paths, steps, sealedGroups }: Surroundings,
  compilation: Compilation,
): void {
  const place = placeOf(entry);
  const defaults = defaultSettings(compilation);
  const draft = {
    controller: undefined,
    handler: 'mount',
    endpoint: { kind: 'mount', handlers: planHandlers(entry, steps.injector, compilation) },
    declaredBy: entry,
    // A mount has no result to intercept.
    steps: { ...steps, interceptors: [] },
    sealedGroups,
    settings: { ...defaults, body: { ...defaults.body, parse: false } },
    auxiliary: true,
  } as const;
  const bases = extendPaths(paths, entry.path, 'controller', place, compilation);
  for (const path of extendPaths(bases, '{/*}', 'route', place, compilation))
    addRoute(draft, { method: 'ALL', path, place }, compilation);
}

function placeOf({ path, position }: MountEntry): Place {
  return { where: `mount(${String(path)})`, position };
}

function planHandlers(entry: MountEntry, injector: Injector, { report }: Compilation): StepPlan[] {
  const place = placeOf(entry);
  const handlers = flatten(entry.handlers);
  if (handlers.length === 0)
    report.add(stepProblems.BAD_OPTION('The list of handlers', 'empty', 'one or more middleware'), place);
  // An error handler that stands first would never be given an error.
  return handlers.flatMap((handler, index) =>
    planStep(handler, index === 0 ? ROLES.middleware : ROLES.mounted, { level: place.where, place, injector, report }),
  );
}
