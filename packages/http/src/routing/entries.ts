import type { RoutePlan } from '../compile/plan';
import { outlineOf } from './capture';
import { compareCandidates, patternShape } from './ranking';
import type { Entry } from './tree-nodes';

/** Every spelling of every route, in the order in which those that match a request are tried. */
export function rankEntries(routes: readonly RoutePlan[]): Entry[] {
  const shapeTexts = new Map<string, string>();
  const entries = routes.flatMap((plan, routeIndex) =>
    plan.variants.map(({ segments, baseLength }) => {
      const shape = patternShape(segments);
      const known = shapeTexts.get(shape);
      if (known === undefined || plan.route.path < known) shapeTexts.set(shape, plan.route.path);
      const takesRest = ['wildcard', 'regexp'].includes(segments.at(-1)?.kind ?? '');
      return {
        plan,
        segments,
        shape,
        shapeText: '',
        rank: 0,
        routeIndex,
        baseLength,
        takesRest,
        outline: outlineOf(segments),
      };
    }),
  );
  for (const entry of entries) entry.shapeText = shapeTexts.get(entry.shape)!;
  entries.sort(compareCandidates).forEach((entry, rank) => (entry.rank = rank));
  return entries;
}
