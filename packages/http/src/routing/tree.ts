import { foldCase, type Segment } from '../compile/pattern/segments';
import type { Settings } from '../contracts/app-options';
import { execRest, fits, fitsWildcard } from './match-segment';
import { compareSegment, shapeOf, type Candidate } from './ranking';
import { segmentEnd } from './request-path';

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
  readonly node: TreeNode;
}

class TreeNode {
  literals: Map<string, TreeNode> | undefined = undefined;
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
  /** The best entry for each wholly literal path, which nothing else can outrank. */
  readonly #exact = new Map<string, Entry>();
  readonly #caseSensitive: boolean;
  readonly #strictSlash: boolean;

  /** The entries must be in order of rank. */
  constructor(entries: readonly Entry[], { caseSensitive, strictSlash }: Settings) {
    this.#caseSensitive = caseSensitive;
    this.#strictSlash = strictSlash;
    const branchesByShape = new Map<TreeNode, Map<string, TreeNode>>();
    for (const entry of entries) this.#insert(entry, branchesByShape);
  }

  /** The best entry for a decoded path, among those that rank after `after`. */
  find(path: string, after: number): Entry | undefined {
    const exact = after < 0 ? this.#exact.get(path) : undefined;
    return exact ?? this.#search(this.#root, path, 0, after);
  }

  #search(node: TreeNode, path: string, slash: number, after: number): Entry | undefined {
    const left = path.length - slash;
    // The root's slash is never a trailing one.
    if (node.ends && (left === 0 || (left === 1 && (!this.#strictSlash || slash === 0)))) {
      for (const entry of node.ends) if (entry.rank > after) return entry;
    }
    if (left > 0 && (node.literals || node.branches)) {
      const end = segmentEnd(path, slash);
      const text = path.slice(slash + 1, end);
      const literal = node.literals?.get(this.#caseSensitive ? text : foldCase(text));
      const found =
        (literal && this.#search(literal, path, end, after)) ??
        (node.branches && this.#searchBranches(node.branches, text, path, end, after));
      if (found) return found;
    }
    return node.rests && this.#searchRests(node.rests, path.slice(slash), after);
  }

  /** Among branches that are equally specific, what comes below them decides. */
  #searchBranches(
    branches: readonly Branch[],
    text: string,
    path: string,
    end: number,
    after: number,
  ): Entry | undefined {
    let best: Entry | undefined;
    let bestSegment: Segment | undefined;
    for (const { segment, node } of branches) {
      if (best && compareSegment(bestSegment, segment) !== 0) break;
      const found = fits(segment, text, this.#caseSensitive) ? this.#search(node, path, end, after) : undefined;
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

  #insert(entry: Entry, branchesByShape: Map<TreeNode, Map<string, TreeNode>>): void {
    const { segments, takesRest } = entry;
    let node = this.#root;
    for (const segment of takesRest ? segments.slice(0, -1) : segments) {
      const isLiteral = segment.kind === 'literal';
      const children = isLiteral ? (node.literals ??= new Map()) : (branchesByShape.get(node) ?? new Map());
      const key = isLiteral ? segment.text : shapeOf(segment);
      let child: TreeNode | undefined = children.get(key);
      if (!child) {
        children.set(key, (child = new TreeNode()));
        // Entries come by rank, so the branches of a node do too.
        if (!isLiteral) (node.branches ??= []).push({ segment, node: child });
        if (!isLiteral) branchesByShape.set(node, children);
      }
      node = child;
    }
    (takesRest ? (node.rests ??= []) : (node.ends ??= [])).push(entry);

    if (segments.every((segment) => segment.kind === 'literal') && node.ends?.length === 1) {
      this.#exact.set(`/${segments.map(({ text }) => text).join('/')}`, entry);
    }
  }
}
