import type { Segment } from '../compile/pattern/segments';
import type { Outline } from './capture';
import { hashOf, indexLiterals, type LiteralIndex } from './literal-index';
import { shapeOf, type Candidate } from './ranking';

/** A candidate at its place in the table. */
export interface Entry extends Candidate {
  /** Its place among all entries: of two that match, the lower is tried first. */
  readonly rank: number;
  /** Its route's place in the plan. */
  readonly routeIndex: number;
  readonly baseLength: number;
  /** Whether it ends in a wildcard or a RegExp. */
  readonly takesRest: boolean;
  readonly outline: Outline | undefined;
}

export interface TreeNode {
  /** The segment that leads here, with its text and hash if it is a literal. */
  readonly segment: Segment | undefined;
  readonly text: string;
  readonly hash: number;
  /** Whether that segment is a parameter that takes anything. */
  readonly isFree: boolean;
  readonly literals: LiteralIndex<TreeNode> | undefined;
  /** The first of the children whose segments have parameters. They are linked, the most specific first. */
  readonly firstBranch: TreeNode | undefined;
  readonly nextBranch: TreeNode | undefined;
  /** The patterns that end here, by rank. */
  readonly ends: readonly Entry[] | undefined;
  /** The patterns that take whatever is left from here, by rank. */
  readonly rests: readonly Entry[] | undefined;
}

type Groups = Map<string, Entry[]>;

/** The node for entries that share their first `depth` segments. They come by rank, so its branches do too. */
export function buildNode(entries: readonly Entry[], depth = 0, nextBranch?: TreeNode): TreeNode {
  let ends: Entry[] | undefined;
  let rests: Entry[] | undefined;
  let literals: Groups | undefined;
  let branches: Groups | undefined;
  for (const entry of entries) {
    const next = entry.segments[depth];
    if (next === undefined) ends = appended(ends, entry);
    else if (entry.takesRest && depth === entry.segments.length - 1) rests = appended(rests, entry);
    else if (next.kind === 'literal') addTo((literals ??= new Map()), next.text, entry);
    else addTo((branches ??= new Map()), shapeOf(next), entry);
  }

  const segment = entries[0]?.segments[depth - 1];
  const text = segment?.kind === 'literal' ? segment.text : '';
  return {
    segment,
    text,
    hash: hashOf(text),
    isFree: segment?.kind === 'param' && !segment.expression,
    literals: literals && indexLiterals([...literals.values()].map((group) => buildNode(group, depth + 1))),
    firstBranch: branches && linkBranches(branches, depth + 1),
    nextBranch,
    ends,
    rests,
  };
}

function linkBranches(branches: Groups, depth: number): TreeNode | undefined {
  return [...branches.values()].reduceRight<TreeNode | undefined>(
    (next, group) => buildNode(group, depth, next),
    undefined,
  );
}

function addTo(groups: Groups, key: string, entry: Entry): void {
  groups.set(key, appended(groups.get(key), entry));
}

/** Most lists stay at one entry, and pushing to an empty array would reserve room for seventeen. */
function appended(list: Entry[] | undefined, entry: Entry): Entry[] {
  list?.push(entry);
  return list ?? [entry];
}
