import { sep } from 'node:path';
import { paint } from '../terminal/colour';
import { columns } from '../terminal/columns';
import type { MountRow, PluginRow, RequestStory, RouteList, RouteRow } from './protocol';

export function layOutRoutes({ routes, mounts, plugins, listings = [] }: RouteList): string {
  const rows = routes.flatMap(routeRows);
  const [head, ...lines] = columns([['VERB', 'PATH', 'HANDLER', 'GUARDS'], ...rows]);
  const table = rows.length > 0 ? [paint('bold', head!), ...lines].join('\n') : 'The app has no routes.';
  const pluginList = section('Plugins and their steps:', plugins.flatMap(pluginRows));
  const listed = listings.flatMap(([heading, listedRows]) => section(`${heading}:`, listedRows));
  return [table, ...mountNotice(mounts), ...listed, ...pluginList].join('\n\n');
}

/** A socket's events stand below it, each with the guards that it has besides those of the socket. */
function routeRows(route: RouteRow): string[][] {
  const events = (route.events ?? []).map(({ event, handler, guards }) => [
    '',
    `  on ${event}`,
    `${route.controller}.${handler}`,
    guards.length > 0 ? `+ ${guards.join(', ')}` : '',
  ]);
  return [[route.method, route.path, handlerOf(route), guardsOf(route).join(', ') || '-'], ...events];
}

/** No guard covers these, and the table alone would hide that they serve anything. */
export function mountNotice(mounts: readonly MountRow[]): string[] {
  const rows = mounts.map(({ name, plugin }) => [withPlugin(name, plugin)]);
  return section("Mounts in the app's middleware answer before any guard:", rows);
}

export function layOutRequest(request: string, { winner, outcome, chain, losers }: RequestStory): string {
  const parameters = Object.entries(winner?.params ?? {}).map(([name, value]) => [name, JSON.stringify(value)]);
  const steps = chain.map(({ stage, name, level, note }) => [stage, name, level, note]);
  const lost = losers.map(({ route, reason }) => [`${route.method} ${route.path}`, handlerOf(route), reason]);
  const unless = chain.some(({ stage }) => stage === 'middleware') ? 'Unless middleware answers first, the' : 'The';
  return [
    winner ? headline(request, winner) : `No route takes ${request}. ${unless} answer is ${outcome}`,
    ...section('Parameters', parameters),
    ...section('Chain', steps),
    ...section('Routes that lost', lost),
  ].join('\n\n');
}

function headline(request: string, { route, position, isConditional }: NonNullable<RequestStory['winner']>): string {
  return [
    `${request} goes to ${paint('green', `${route.method} ${route.path}`)}, ${handlerOf(route)}`,
    ...(position ? [`at ${position.replace(process.cwd() + sep, '').replace(/:\d+$/, '')}`] : []),
    ...(isConditional ? ['It has a @When condition. If that does not hold, the next route is tried.'] : []),
  ].join('\n  ');
}

function section(title: string, rows: readonly string[][]): string[] {
  return rows.length > 0 ? [[paint('bold', title), ...columns(rows, '  ')].join('\n')] : [];
}

function guardsOf({ guards, pluginSteps = [] }: RouteRow): string[] {
  return guards.map((name, index) =>
    withPlugin(name, pluginSteps.find((step) => step.list === 'guards' && step.index === index)?.plugin),
  );
}

function withPlugin(step: string, plugin: string | undefined): string {
  return plugin === undefined ? step : `${step} (plugin ${plugin})`;
}

function pluginRows({ name, lists }: PluginRow): string[][] {
  if (lists.length === 0) return [[name, '-']];
  return lists.map(({ list, names }, index) => [index === 0 ? name : '', list, names.join(', ')]);
}

function handlerOf({ controller, handler }: RouteRow): string {
  return controller ? `${controller}.${handler}` : handler;
}
