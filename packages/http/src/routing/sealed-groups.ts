import type { Segment } from '../compile/pattern/segments';
import type { AppPlan, SealedGroupPlan } from '../compile/plan';
import { hasPrefix } from './prefix';
import { comparePatterns, patternSignature, type Candidate } from './ranking';

/** One prefix, and the sealed groups that have it. */
export interface SealedPrefix {
  readonly prefix: readonly Segment[];
  readonly signature: string;
  readonly groups: SealedGroupPlan[];
}

/** The sealed prefixes of an app, the most specific first. */
export function sealedPrefixesOf({ sealedGroups }: AppPlan): SealedPrefix[] {
  const bySignature = new Map<string, SealedPrefix>();
  for (const group of sealedGroups) {
    for (const prefix of group.prefixes) {
      const signature = patternSignature(prefix);
      if (!bySignature.has(signature)) bySignature.set(signature, { prefix, signature, groups: [] });
      bySignature.get(signature)!.groups.push(group);
    }
  }
  const withRest = ({ prefix }: SealedPrefix): Segment[] => [
    ...prefix,
    { kind: 'wildcard', text: '', name: '*', needs: 'none' },
  ];
  return [...bySignature.values()].sort(
    (a, b) => comparePatterns(withRest(a), withRest(b)) || (a.signature < b.signature ? -1 : 1),
  );
}

export function sealedPrefixesOver(
  sealedGroups: readonly SealedPrefix[],
  path: string,
  caseSensitive: boolean,
): SealedPrefix[] {
  return sealedGroups.filter(({ prefix }) => hasPrefix(prefix, path, caseSensitive));
}

/**
 * Of the sealed prefixes that cover a path, the one that keeps this route from it. A route that is more specific than
 * the prefix is let through, so `/health` may stand beside a sealed `/:tenant`.
 */
export function prefixThatExcludes(
  { plan, segments }: Candidate,
  covering: readonly SealedPrefix[],
): SealedPrefix | undefined {
  for (const sealed of covering) {
    if (sealed.groups.some((group) => plan.sealedGroups.includes(group))) return undefined;
    if (comparePatterns(segments.slice(0, sealed.prefix.length), sealed.prefix) >= 0) return sealed;
  }
  return undefined;
}
