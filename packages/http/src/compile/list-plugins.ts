import { describeValue, formatPosition, type Place, type ProblemReport } from '@tramline/core';
import type { Plugin } from '../contracts/plugin';
import { pluginProblems } from '../errors/problems/plugin-problems';
import { flatten } from './levels';
import { aFunction, aList, anything, APP_STEP_OPTIONS, checkOptions } from './option-checks';
import type { PluginPlan } from './plan';

const PLUGIN_OPTIONS = {
  ...APP_STEP_OPTIONS,
  name: anything,
  providers: aList,
  controllers: aList,
  plugins: aList,
  check: aFunction,
};

/** The app's plugins, each once, and each after those that it lists. */
export function listPlugins(list: unknown, appPlace: Place, report: ProblemReport): PluginPlan[] {
  const listed: PluginPlan[] = [];
  const seen = new Set<unknown>();
  const visit = (entries: unknown, listPlace: Place): void => {
    for (const [index, entry] of flatten(entries).entries()) {
      if (seen.has(entry)) continue;
      seen.add(entry);
      const plugin = readPlugin(entry, { ...listPlace, where: `${listPlace.where}[${index}]` }, report);
      if (!plugin) continue;
      const { name, options, place } = plugin;
      visit(options.plugins ?? [], { ...place, where: `${place.where}, plugins` });
      const namesake = listed.find((each) => each.name === name);
      const other = namesake && formatPosition(namesake.place.position);
      if (namesake) report.add(pluginProblems.DUPLICATE_PLUGIN(name, other ? `, made at ${other}` : ''), place);
      else listed.push(plugin);
    }
  };
  visit(list, { ...appPlace, where: 'plugins' });
  return listed;
}

export function isPlugin(value: unknown): value is Plugin {
  return typeof value === 'object' && (value as Plugin | null)?.kind === 'plugin';
}

function readPlugin(entry: unknown, listedAt: Place, report: ProblemReport): PluginPlan | undefined {
  if (!isPlugin(entry)) {
    const fix =
      typeof entry === 'function'
        ? 'If this function makes one, call it. A class belongs in providers.'
        : 'Make one with plugin({ name }). An undefined value often comes from an import cycle.';
    return void report.add(pluginProblems.BAD_PLUGIN(describeValue(entry), 'plugin() did not make it', fix), listedAt);
  }
  const { options, position } = entry;
  const name: unknown = options?.name;
  if (typeof name !== 'string' || name.trim() === '') {
    const finding = pluginProblems.BAD_PLUGIN(
      describeValue(options),
      'it has no name',
      "Write plugin({ name: 'events' }).",
    );
    return void report.add(finding, { ...listedAt, position });
  }
  const place = { where: `plugin ${name}`, position };
  return { name, place, options: checkOptions(options, PLUGIN_OPTIONS, place, report) };
}
