import type { AppPlan, ChainPlan, StepPlan } from '@tramline/http';
import type { PluginRow, PluginStep, StepList } from './protocol';

const LISTS: readonly StepList[] = ['middleware', 'guards', 'resolvers', 'interceptors', 'filters', 'finalizers'];

/** The name of the plugin that added the step, if one did. */
export function pluginOf({ level }: StepPlan, plugins: AppPlan['plugins']): string | undefined {
  return plugins.find(({ place }) => place.where === level)?.name;
}

/** The steps of one chain that plugins added. */
export function pluginStepsOf(chain: ChainPlan, plugins: AppPlan['plugins']): PluginStep[] {
  return LISTS.flatMap((list) =>
    stepsIn(chain, list).flatMap((step, index) => {
      const plugin = pluginOf(step, plugins);
      return plugin === undefined ? [] : [{ plugin, list, index, name: step.name }];
    }),
  );
}

/** Each plugin, with those of its steps that some request can reach. */
export function listPlugins({ plugins, routes, unmatched }: AppPlan): PluginRow[] {
  const chains = [unmatched, ...routes];
  return plugins.map(({ name }) => ({
    name,
    lists: LISTS.flatMap((list) => {
      // Chains share the plan of a step, so the set keeps it once. Names would not do: two steps can have the same one.
      const steps = new Set(chains.flatMap((chain) => stepsIn(chain, list)));
      const names = [...steps].filter((step) => pluginOf(step, plugins) === name).map((step) => step.name);
      return names.length > 0 ? [{ list, names }] : [];
    }),
  }));
}

/** In the order of the route's list of that name. */
function stepsIn(chain: ChainPlan, list: StepList): readonly StepPlan[] {
  return list === 'middleware' ? [...chain.appMiddleware, ...chain.middleware] : chain[list];
}
