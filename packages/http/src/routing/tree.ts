import { foldCase, type Segment } from '../compile/pattern/segments';
import type { Settings } from '../contracts/app-options';
import { hashStep, LiteralIndex } from './literal-index';
import { execRest, fits, fitsWildcard } from './match-segment';
import { compareSegment, shapeOf, type Candidate } from './ranking';

const SLASH = 0x2f;

/** A candidate at its place in the table. */
export interface Entry extends Candidate {
  /** Its place among all entries: of two that match, the lower is tried first. */
  readonly rank: number;
  /** Its route's place in the plan. */
  readonly routeIndex: number;
  readonly baseLength: number;
  /** Whether it ends in a wildcard or a RegExp. */
  readonly takesRest: boolean;
}

interface Branch {
  readonly segment: Segment;
  readonly shape: string;
  readonly node: TreeNode;
  /** Whether it is a parameter that takes any segment. */
  readonly isFree: boolean;
}

class TreeNode {
  literals: LiteralIndex<TreeNode> | undefined = undefined;
  /** Segments with parameters, the most specific first. */
  branches: Branch[] | undefined = undefined;
  /** The patterns that end here, by rank. */
  ends: Entry[] | undefined = undefined;
  /** The patterns that take whatever is left from here, by rank. */
  rests: Entry[] | undefined = undefined;
}

/** Patterns, segment by segment. A search visits each node at most once, so backtracking stays linear. */
export class Tree {
  readonly #root = new TreeNode();
  readonly #caseSensitive: boolean;
  readonly #strictSlash: boolean;

  /** The entries must be in order of rank. */
  constructor(entries: readonly Entry[], { caseSensitive, strictSlash }: Settings) {
    this.#caseSensitive = caseSensitive;
    this.#strictSlash = strictSlash;
    for (const entry of entries) this.#insert(entry);
  }

  /** The best entry for a decoded path, among those that rank after `after`. */
  find(path: string, after: number): Entry | undefined {
    return this.#search(this.#root, path, this.#caseSensitive ? path : foldCase(path), 0, after);
  }

  /** `folded` is the path as literals are compared with it, and `slash` is where its next segment begins. */
  #search(node: TreeNode, path: string, folded: string, slash: number, after: number): Entry | undefined {
    const { literals, branches, ends, rests } = node;
    const left = path.length - slash;
    // The root's slash is never a trailing one.
    if (ends && (left === 0 || (left === 1 && (!this.#strictSlash || slash === 0)))) {
      for (let index = 0; index < ends.length; index++) if (ends[index]!.rank > after) return ends[index];
    }
    if (left > 0 && (literals || branches)) {
      let end = slash + 1;
      let hash = 0;
      for (; end < folded.length && folded.charCodeAt(end) !== SLASH; end++)
        hash = hashStep(hash, folded.charCodeAt(end));
      const literal = literals?.find(folded, slash + 1, end, hash);
      const found =
        (literal && this.#search(literal, path, folded, end, after)) ??
        (branches && this.#searchBranches(branches, path, folded, slash + 1, end, after));
      if (found) return found;
    }
    return rests && this.#searchRests(rests, path.slice(slash), after);
  }

  /** Among branches that are equally specific, what comes below them decides. */
  #searchBranches(
    branches: readonly Branch[],
    path: string,
    folded: string,
    start: number,
    end: number,
    after: number,
  ): Entry | undefined {
    let best: Entry | undefined;
    let bestSegment: Segment | undefined;
    for (let index = 0; index < branches.length; index++) {
      const { segment, node, isFree } = branches[index]!;
      if (best && compareSegment(bestSegment, segment) !== 0) break;
      const isFit = isFree ? end > start : fits(segment, path.slice(start, end), this.#caseSensitive);
      const found = isFit ? this.#search(node, path, folded, end, after) : undefined;
      if (found && (!best || found.rank < best.rank)) {
        best = found;
        bestSegment = segment;
      }
    }
    return best;
  }

  #searchRests(entries: readonly Entry[], rest: string, after: number): Entry | undefined {
    return entries.find(({ rank, segments }) => {
      const last = segments.at(-1)!;
      if (rank <= after) return false;
      if (last.kind === 'regexp') return execRest(last, rest, this.#strictSlash) !== null;
      return last.kind === 'wildcard' && fitsWildcard(last, rest, this.#caseSensitive);
    });
  }

  #insert(entry: Entry): void {
    const { segments, takesRest } = entry;
    let node = this.#root;
    for (const segment of takesRest ? segments.slice(0, -1) : segments) {
      node =
        segment.kind === 'literal'
          ? (node.literals ??= new LiteralIndex()).open(segment.text, newNode)
          : branchFor(node, segment);
    }
    if (takesRest) node.rests = [...(node.rests ?? []), entry];
    else node.ends = [...(node.ends ?? []), entry];
  }
}

function newNode(): TreeNode {
  return new TreeNode();
}

/** Entries come by rank, so the branches of a node do too. */
function branchFor(parent: TreeNode, segment: Segment): TreeNode {
  const shape = shapeOf(segment);
  const known = parent.branches?.findLast((branch) => branch.shape === shape);
  if (known) return known.node;
  const branch = { segment, shape, node: newNode(), isFree: segment.kind === 'param' && !segment.expression };
  parent.branches = [...(parent.branches ?? []), branch];
  return branch.node;
}
