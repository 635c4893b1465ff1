import type { Segment } from '../compile/pattern/segments';
import type { AppPlan, SealPlan } from '../compile/plan';
import { hasPrefix } from './prefix';
import { comparePatterns, patternShape, type Candidate } from './ranking';

/** One prefix, and the sealed groups that stand on it. */
export interface Seal {
  readonly prefix: readonly Segment[];
  readonly shape: string;
  readonly groups: SealPlan[];
}

/** The sealed prefixes of an app, the most specific first. */
export function sealsOf({ seals }: AppPlan): Seal[] {
  const byShape = new Map<string, Seal>();
  for (const group of seals) {
    for (const prefix of group.prefixes) {
      const shape = patternShape(prefix);
      if (!byShape.has(shape)) byShape.set(shape, { prefix, shape, groups: [] });
      byShape.get(shape)!.groups.push(group);
    }
  }
  const withRest = ({ prefix }: Seal): Segment[] => [
    ...prefix,
    { kind: 'wildcard', text: '', name: '*', needs: 'none' },
  ];
  return [...byShape.values()].sort(
    (a, b) => comparePatterns(withRest(a), withRest(b)) || (a.shape < b.shape ? -1 : 1),
  );
}

export function sealsOver(seals: readonly Seal[], path: string, caseSensitive: boolean): Seal[] {
  return seals.filter(({ prefix }) => hasPrefix(prefix, path, caseSensitive));
}

/**
 * The seal that keeps a route from a path that these seals cover. A route that is more specific than a seal's own
 * prefix is not fallen to, so `/health` may stand beside a sealed `/:tenant`.
 */
export function barrierTo({ plan, segments }: Candidate, covering: readonly Seal[]): Seal | undefined {
  for (const seal of covering) {
    if (seal.groups.some((group) => plan.seals.includes(group))) return undefined;
    if (comparePatterns(segments.slice(0, seal.prefix.length), seal.prefix) >= 0) return seal;
  }
  return undefined;
}
