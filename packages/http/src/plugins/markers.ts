import {
  BootError,
  describeValue,
  lineage,
  locate,
  type Class,
  type Container,
  type Injector,
  type Place,
  type ProblemReport,
  type ProviderNode,
} from '@tramline/core';
import type { MarkerUse } from '../contracts/plugin';
import { declarations } from '../decorators/declaration';
import { isMarker, pluginOfMarker } from '../decorators/metadata';
import { pluginProblems, pluginWarnings } from '../errors/problems/plugin-problems';

/** What is known of a use beyond what its finder is shown. */
interface Origin {
  readonly node: ProviderNode;
  readonly place: Place;
}

const origins = new WeakMap<MarkerUse, Origin>();

export function originOf(use: MarkerUse): Origin | undefined {
  return origins.get(use);
}

/**
 * The uses of a marker on the app's providers, controllers and step classes. A subclass's uses on a member replace
 * those of its parent. It throws a `BootError` for what is no marker, with `askedAt` as the place.
 */
export function findUses(
  marker: unknown,
  injector: Injector,
  container: Container | undefined,
  askedAt: Place,
): MarkerUse[] {
  if (!isMarker(marker)) throw new BootError([locate(pluginProblems.BAD_MARKER(describeValue(marker)), askedAt)]);
  return markedClasses(injector, container).flatMap(([node, type]) =>
    membersOf(type).flatMap((method) => {
      const written = lineage(type).map(
        (each) => declarations.read(each, method)?.markers?.filter(({ value }) => value.marker === marker) ?? [],
      );
      return (written.findLast((uses) => uses.length > 0) ?? []).map(({ value: { value }, position }) => {
        const use = { class: type, method, value };
        origins.set(use, { node, place: { where: nameOf(type, method), position } });
        return use;
      });
    }),
  );
}

/** Reports the markers that stand on a member which cannot be called. */
export function checkMarkers(injector: Injector, report: ProblemReport): void {
  for (const [, type] of markedClasses(injector, undefined)) {
    for (const each of lineage(type)) {
      for (const method of declarations.methods(each)) {
        const { markers = [], misplaced } = declarations.read(each, method)!;
        if (!misplaced && typeof Object.getOwnPropertyDescriptor(each.prototype, method)?.value === 'function')
          continue;
        const where = nameOf(each, method);
        for (const { value, position } of markers)
          report.add(pluginProblems.MISPLACED_MARKER(describeValue(value.marker), where), { where, position });
      }
    }
  }
}

/** Warns of the markers whose plugin the app does not have. It gives the names of the members that they stand on. */
export function checkMarkersHavePlugins(
  injector: Injector,
  plugins: readonly string[],
  report: ProblemReport,
): Set<string> {
  const members = new Set<string>();
  for (const [, type] of markedClasses(injector, undefined)) {
    for (const each of lineage(type)) {
      for (const method of [undefined, ...declarations.methods(each)]) {
        for (const { value, position } of declarations.read(each, method)?.markers ?? []) {
          const plugin = pluginOfMarker(value.marker);
          if (plugin === undefined || plugins.includes(plugin)) continue;
          const where = nameOf(each, method);
          members.add(where);
          report.warn(pluginWarnings.PLUGIN_NOT_LISTED(describeValue(value.marker), plugin), { where, position });
        }
      }
    }
  }
  return members;
}

/**
 * Each provider with the class of its instance. A class that the container constructs counts once, however many
 * providers name it, or its jobs would run twice. The provider whose token is the class itself stands for the others.
 */
export function markedClasses(injector: Injector, container: Container | undefined): [ProviderNode, Class][] {
  const all = providedClasses(injector, container);
  const chosen = new Map<Class, ProviderNode>();
  for (const [node, type] of all) if (node.recipe.provides === type && !chosen.has(type)) chosen.set(type, node);
  for (const [node, type] of all) if (node.recipe.type && !chosen.has(type)) chosen.set(type, node);
  return all.filter(([node, type]) => !node.recipe.type || chosen.get(type) === node);
}

/** One object that several tokens give counts once. */
function providedClasses(injector: Injector, container: Container | undefined): [ProviderNode, Class][] {
  const nodes = [...injector.nodes];
  const instanceOf = (node: ProviderNode): unknown =>
    node.recipe.kind === 'value' ? node.recipe.create([]) : container?.peek(node);
  const seen = new Set(nodes.filter(({ recipe }) => recipe.type).map(instanceOf));
  return nodes.flatMap((node): [ProviderNode, Class][] => {
    if (node.recipe.type) return [[node, node.recipe.type]];
    const instance = instanceOf(node);
    if (instance !== undefined && seen.has(instance)) return [];
    seen.add(instance);
    // A factory that has not run yet shows only the token that it provides.
    const token = node.recipe.kind === 'factory' ? node.recipe.provides : undefined;
    const type: unknown = instance == null ? token : Object.getPrototypeOf(instance)?.constructor;
    return typeof type === 'function' ? [[node, type as Class]] : [];
  });
}

function membersOf(type: Class): (string | symbol | undefined)[] {
  return [undefined, ...new Set(lineage(type).flatMap((each) => declarations.methods(each)))];
}

function nameOf(type: { readonly name: string }, method: string | symbol | undefined): string {
  return method === undefined ? type.name : `${type.name}.${String(method)}`;
}
