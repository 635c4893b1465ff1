import { foldCase } from '../compile/pattern/segments';
import type { Settings } from '../contracts/app-options';
import { findLiteral, hashStep } from './literal-index';
import { execRest, fits, fitsWildcard } from './match-segment';
import { compareSegment } from './ranking';
import { buildNode, type Entry, type TreeNode } from './tree-nodes';

const SLASH = 0x2f;

/** Patterns, segment by segment. A search visits each node at most once, so backtracking stays linear. */
export class Tree {
  readonly #root: TreeNode;
  readonly #caseSensitive: boolean;
  readonly #strictSlash: boolean;

  /** The entries must be in order of rank. */
  constructor(entries: readonly Entry[], { caseSensitive, strictSlash }: Settings) {
    this.#root = buildNode(entries);
    this.#caseSensitive = caseSensitive;
    this.#strictSlash = strictSlash;
  }

  /** The best entry for a decoded path, among those that rank after `after`. */
  find(path: string, after: number): Entry | undefined {
    return this.#search(this.#root, path, this.#caseSensitive ? path : foldCase(path), 0, after);
  }

  /**
   * `folded` is the path as literals are compared with it, and `slash` is where its next segment begins. It recurses
   * only from a node that it may have to come back to.
   */
  #search(node: TreeNode, path: string, folded: string, slash: number, after: number): Entry | undefined {
    for (;;) {
      const { literals, firstBranch, ends, rests } = node;
      const left = path.length - slash;
      // The root's slash is never a trailing one.
      if (ends && (left === 0 || (left === 1 && (!this.#strictSlash || slash === 0)))) {
        for (let index = 0; index < ends.length; index++) if (ends[index]!.rank > after) return ends[index];
      }
      if (left <= 0) return rests && this.#searchRests(rests, '', after);

      const start = slash + 1;
      let end = start;
      let hash = 0;
      for (let code; end < folded.length && (code = folded.charCodeAt(end)) !== SLASH; end++)
        hash = hashStep(hash, code);
      const literal = literals && findLiteral(literals, folded, start, end, hash);

      const only = !firstBranch ? literal : !literal && takesAll(firstBranch) && end > start ? firstBranch : undefined;
      if (!only || rests) {
        return (
          (literal && this.#search(literal, path, folded, end, after)) ??
          this.#searchBranches(firstBranch, path, folded, start, end, after) ??
          (rests && this.#searchRests(rests, path.slice(slash), after))
        );
      }
      node = only;
      slash = end;
    }
  }

  /** Among branches that are equally specific, what comes below them decides. */
  #searchBranches(
    first: TreeNode | undefined,
    path: string,
    folded: string,
    start: number,
    end: number,
    after: number,
  ): Entry | undefined {
    let best: Entry | undefined;
    let bestBranch: TreeNode | undefined;
    for (let branch = first; branch; branch = branch.nextBranch) {
      if (bestBranch && compareSegment(bestBranch.segment, branch.segment) !== 0) break;
      const isFit = branch.isFree ? end > start : fits(branch.segment!, path.slice(start, end), this.#caseSensitive);
      const found = isFit ? this.#search(branch, path, folded, end, after) : undefined;
      if (found && (!best || found.rank < best.rank)) {
        best = found;
        bestBranch = branch;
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
}

function takesAll(firstBranch: TreeNode): boolean {
  return firstBranch.isFree && firstBranch.nextBranch === undefined;
}
