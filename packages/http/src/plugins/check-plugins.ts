import { BootError, describeValue, type Place, ProblemReport } from '@tramline/core';
import type { AppPlan, PluginPlan } from '../compile/plan';
import type { MarkerUse, PluginCheck, PluginProblem } from '../contracts/plugin';
import type { ValueType } from '../decorators/value-types';
import { pluginProblems } from '../errors/problems/plugin-problems';
import { routingWarnings } from '../errors/problems/routing-problems';
import { Discovery } from './discovery';
import { checkMarkers, checkMarkersHavePlugins, findUses, originOf } from './markers';
import { planValue } from './plan-value';

/** The rows that plugins add to `tramline routes`, by heading. */
export type Listings = ReadonlyMap<string, readonly string[][]>;

/** Checks the markers, if anything can look for them, and runs each plugin's own check. */
export async function checkPlugins(
  { plugins, markedMethods, settings, unmatched: { injector } }: AppPlan,
  report: ProblemReport,
): Promise<Listings> {
  const names = plugins.map(({ name }) => name);
  const warned = checkMarkersHavePlugins(injector, names, report);
  const unexplained = markedMethods.filter(({ where }) => !warned.has(where));
  if (injector.isWanted(Discovery) || plugins.some(({ options }) => options.check)) checkMarkers(injector, report);
  else for (const place of unexplained) report.warn(routingWarnings.NOT_A_ROUTE(place.where), place);

  const listings = new Map<string, string[][]>();
  for (const plugin of plugins) {
    const { name, options, place } = plugin;
    const boot: PluginCheck = {
      find: <Value>(marker: unknown) => findUses(marker, injector, undefined, place) as MarkerUse<Value>[],
      problem: (problem) => report.add(checked(problem), placeOf(problem, plugin)),
      warning: (problem) => report.warn(checked(problem), placeOf(problem, plugin)),
      checkType(type) {
        // Its warnings are left for `compile`, which knows the groups.
        const found = new ProblemReport();
        planValue(type as ValueType, {}, { report: found, place, settings, injector });
        report.addProblemsOf(found);
      },
      list: (heading, columns) => void listings.set(heading, [...(listings.get(heading) ?? []), columns.map(String)]),
    };
    try {
      await options.check?.(boot);
    } catch (error) {
      const reason = `its check threw: ${error instanceof Error ? error.message.replace(/\.$/, '') : describeValue(error)}`;
      const findings =
        error instanceof BootError ? error.problems : [pluginProblems.BAD_PLUGIN(name, reason, 'Mend its check().')];
      for (const finding of findings) report.add(finding, place);
    }
  }
  return listings;
}

function checked(problem: PluginProblem): PluginProblem {
  if ([problem?.code, problem?.message, problem?.fix].every((text) => typeof text === 'string')) return problem;
  throw new TypeError(`A problem needs a code, a message and a fix, and this is ${describeValue(problem)}.`);
}

function placeOf({ where }: PluginProblem, { place }: PluginPlan): Place {
  if (typeof where === 'string') return { ...place, where };
  return (where && originOf(where)?.place) ?? place;
}
