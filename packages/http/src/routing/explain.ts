import type { RoutePlan } from '../compile/plan';
import { explainRank } from './ranking';
import { decodePath, normalizeUrl } from './request-path';
import type { RouteTable } from './route-table';
import type { Entry } from './tree-nodes';

/** How the table treats one request. */
export interface Explanation {
  /** The route that is tried first. */
  readonly winner: { readonly plan: RoutePlan; readonly params: Record<string, string> } | undefined;
  /** The other routes whose pattern fits the path. */
  readonly losers: readonly { readonly plan: RoutePlan; readonly reason: string }[];
  /** Without a winner: the verbs that a 405 would list. */
  readonly allowed: readonly string[];
}

/** The first route for a URL, and its parameters. Throws the 400 that a request would get. */
export function matchUrl(table: RouteTable, method: string, url: string): Explanation['winner'] {
  const [verb, path] = [method.toUpperCase(), decodePath(normalizeUrl(url))];
  const entry = table.find(verb, path);
  return entry && { plan: entry.plan, params: table.paramsOf(entry, verb, path) };
}

/** Like `matchUrl`, with the routes that lost and why. */
export function explainRequest(table: RouteTable, method: string, url: string): Explanation {
  const [verb, path] = [method.toUpperCase(), decodePath(normalizeUrl(url))];
  const best = table.find(verb, path);
  const reasons = new Map<RoutePlan, string>();
  for (const each of new Set([verb, ...table.plan.routes.map(({ route }) => route.method)])) {
    for (const entry of allMatches(table, each, path)) {
      if (entry.plan === best?.plan || reasons.has(entry.plan)) continue;
      const sealed = table.sealedGroupAgainst(entry, path);
      if (each !== verb) reasons.set(entry.plan, `it answers ${entry.plan.route.method}, not ${verb}`);
      else reasons.set(entry.plan, sealed ? `it is outside the sealed group ${sealed}` : explainRank(best!, entry));
    }
  }
  const losers = [...reasons].map(([plan, reason]) => ({ plan, reason }));
  return { winner: matchUrl(table, method, url), losers, allowed: best ? [] : table.allowedMethods(path, verb) };
}

function* allMatches(table: RouteTable, verb: string, path: string): Iterable<Entry> {
  let entry = table.findIgnoringSealedGroups(verb, path, -1);
  for (; entry; entry = table.findIgnoringSealedGroups(verb, path, entry.rank)) yield entry;
}
