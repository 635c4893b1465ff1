import { sep } from 'node:path';
import { paint } from '../terminal/colour';
import { columns } from '../terminal/columns';
import type { RequestStory, RouteList, RouteRow } from './protocol';

export function layOutRoutes({ routes, mounts }: RouteList): string {
  const rows = routes.map((route) => [route.method, route.path, handlerOf(route), route.guards.join(', ') || '-']);
  const [head, ...lines] = columns([['VERB', 'PATH', 'HANDLER', 'GUARDS'], ...rows]);
  const table = rows.length > 0 ? [paint('bold', head!), ...lines].join('\n') : 'The app has no routes.';
  return [table, ...mountNotice(mounts)].join('\n\n');
}

/** No guard covers these, and the table alone would hide that they serve anything. */
export function mountNotice(mounts: readonly string[]): string[] {
  const rows = mounts.map((name) => [name]);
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

function handlerOf({ controller, handler }: RouteRow): string {
  return controller ? `${controller}.${handler}` : handler;
}
