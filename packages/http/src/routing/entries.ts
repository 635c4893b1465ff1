import type { RoutePlan } from '../compile/plan';
import { outlineOf } from './capture';
import { compareCandidates, patternSignature } from './ranking';
import type { Entry } from './tree-nodes';

/** Every spelling of every route, in the order in which those that match a request are tried. */
export function rankEntries(routes: readonly RoutePlan[]): Entry[] {
  const firstPatterns = new Map<string, string>();
  const entries = routes.flatMap((plan, routeIndex) =>
    plan.variants.map(({ segments, baseLength }) => {
      const signature = patternSignature(segments);
      const known = firstPatterns.get(signature);
      if (known === undefined || plan.route.path < known) firstPatterns.set(signature, plan.route.path);
      const takesRest = ['wildcard', 'regexp'].includes(segments.at(-1)?.kind ?? '');
      return {
        plan,
        segments,
        signature,
        firstPattern: '',
        rank: 0,
        routeIndex,
        baseLength,
        takesRest,
        outline: outlineOf(segments),
      };
    }),
  );
  for (const entry of entries) entry.firstPattern = firstPatterns.get(entry.signature)!;
  entries.sort(compareCandidates).forEach((entry, rank) => (entry.rank = rank));
  return entries;
}
