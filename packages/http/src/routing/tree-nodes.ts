import type { Segment } from '../compile/pattern/segments';
import type { Outline } from './capture';
import { hashOf, indexLiterals, type LiteralIndex } from './literal-index';
import { segmentSignature, type Candidate } from './ranking';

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

/**
 * The node for entries that share their first `depth` segments. They come by rank, so its branches do too.
 * `nextBranch` is the sibling that is tried after it.
 */
export function buildNode(entries: readonly Entry[], depth = 0, nextBranch?: TreeNode): TreeNode {
  let ends: Entry[] | undefined;
  let rests: Entry[] | undefined;
  let literals: Entry[] | undefined;
  let branches: Entry[] | undefined;
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index]!;
    const { segments } = entry;
    if (depth === segments.length) ends = appended(ends, entry);
    else if (entry.takesRest && depth === segments.length - 1) rests = appended(rests, entry);
    else if (segments[depth]!.kind === 'literal') literals = appended(literals, entry);
    else branches = appended(branches, entry);
  }

  const segment = depth > 0 ? entries[0]!.segments[depth - 1] : undefined;
  const text = segment?.kind === 'literal' ? segment.text : '';
  return {
    segment,
    text,
    hash: hashOf(text),
    isFree: segment?.kind === 'param' && !segment.expression,
    literals: literals && indexLiterals(groupsAt(depth, literals).map((group) => buildNode(group, depth + 1))),
    firstBranch: branches && linkBranches(groupsAt(depth, branches), depth + 1),
    nextBranch,
    ends,
    rests,
  };
}

function linkBranches(groups: readonly Entry[][], depth: number): TreeNode | undefined {
  let first: TreeNode | undefined;
  for (let index = groups.length - 1; index >= 0; index--) first = buildNode(groups[index]!, depth, first);
  return first;
}

/** Groups the entries by the signature of their segment at `depth`. */
function groupsAt(depth: number, entries: Entry[]): Entry[][] {
  if (entries.length === 1) return [entries];
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const signature = segmentSignature(entry.segments[depth]!);
    groups.set(signature, appended(groups.get(signature), entry));
  }
  return [...groups.values()];
}

/** Most lists stay at one entry, and pushing to an empty array would reserve room for seventeen. */
function appended(list: Entry[] | undefined, entry: Entry): Entry[] {
  list?.push(entry);
  return list ?? [entry];
}
