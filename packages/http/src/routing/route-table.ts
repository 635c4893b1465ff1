import type { ProblemReport } from '@tramline/core';
import { foldCase } from '../compile/pattern/segments';
import type { AppPlan } from '../compile/plan';
import { SOCKET_VERB } from '../compile/socket-routes';
import { captureOutlined, captureParams } from './capture';
import { reportConflicts } from './conflicts';
import { rankEntries } from './entries';
import { hasPrefix } from './prefix';
import { ambiguousPath, laxPath, leadingSegments } from './request-path';
import { prefixThatExcludes, sealedPrefixesOf, sealedPrefixesOver, type SealedPrefix } from './sealed-groups';
import { Tree } from './tree';
import type { Entry } from './tree-nodes';

/** The routes that compete for one verb. Static files are searched only when the rest have nothing. */
interface VerbTrees {
  readonly routes: Tree;
  readonly files: Tree | undefined;
}

/** Finds the route for a verb and a decoded path. It never changes: `app.update` makes a new one. */
export class RouteTable {
  readonly plan: AppPlan;
  /** In order of rank. */
  readonly entries: readonly Entry[];
  readonly #byVerb = new Map<string, VerbTrees>();
  readonly #otherVerbs: VerbTrees;
  readonly #sealedPrefixes: readonly SealedPrefix[];

  /** Conflicts go to `report`. */
  constructor(plan: AppPlan, report: ProblemReport) {
    this.plan = plan;
    this.entries = rankEntries(plan.routes);
    this.#sealedPrefixes = sealedPrefixesOf(plan);
    reportConflicts(this.entries, this.#sealedPrefixes, report);

    const verbs = new Set(plan.routes.map(({ route }) => route.method));
    for (const verb of verbs) {
      if (verb === SOCKET_VERB) this.#byVerb.set(verb, this.#treesOf([verb]));
      else if (verb !== 'ALL')
        this.#byVerb.set(verb, this.#treesOf(verb === 'HEAD' ? ['HEAD', 'GET', 'ALL'] : [verb, 'ALL']));
    }
    if (verbs.has('GET') && !verbs.has('HEAD')) this.#byVerb.set('HEAD', this.#byVerb.get('GET')!);
    this.#otherVerbs = this.#treesOf(['ALL']);
  }

  /** The best entry, or the best of those that rank after `after`. */
  find(method: string, path: string, after = -1): Entry | undefined {
    let entry = this.findIgnoringSealedGroups(method, path, after);
    if (entry && this.#sealedPrefixes.length > 0) {
      const covering = this.#sealedPrefixesOver(path);
      while (entry && prefixThatExcludes(entry, covering))
        entry = this.findIgnoringSealedGroups(method, path, entry.rank);
    }
    return entry;
  }

  findIgnoringSealedGroups(method: string, path: string, after: number): Entry | undefined {
    if (path === '*') return undefined;
    const { routes, files } = this.#byVerb.get(method) ?? this.#otherVerbs;
    return routes.find(path, after) ?? files?.find(path, after);
  }

  /** The path of the sealed group that keeps this entry from the path, if one does. */
  sealedGroupAgainst(entry: Entry, path: string): string | undefined {
    return prefixThatExcludes(entry, this.#sealedPrefixesOver(path))?.groups[0]!.path;
  }

  /** The parameters of a match. Throws a 400 if they are unsafe, or if the path sidesteps a more specific route. */
  paramsOf(entry: Entry, method: string, path: string): Record<string, string> {
    if (entry.outline) return captureOutlined(entry.outline, path);
    if (entry.takesRest) {
      // An Express Router ignores case.
      const lax = laxPath(entry.plan.endpoint.kind === 'mount' ? foldCase(path) : path);
      if (lax !== path && this.#leadsElsewhere(entry, method, lax)) throw ambiguousPath();
    }
    return captureParams(entry.segments, path, this.plan.settings.caseSensitive);
  }

  /**
   * The verbs that `Allow` lists for a request that no route has taken. It is empty if no route of another verb matches
   * the path, or if a route of this verb matched and passed the request on. A wildcard alone does not count as a match.
   */
  allowedMethods(path: string, method: string): string[] {
    const verbs = [...this.#byVerb.keys()].filter((verb) => verb !== SOCKET_VERB);
    if (!verbs.some((verb) => this.#knows(verb, path)) || this.#knows(method, path)) return [];
    const refused = method === 'GET' || method === 'HEAD' ? ['GET', 'HEAD'] : [method];
    const allowed = verbs.filter((verb) => !refused.includes(verb) && this.find(verb, path)?.plan.lowestRank === false);
    return [...new Set([...allowed, 'OPTIONS'])].sort();
  }

  hasSocketAt(path: string): boolean {
    return this.#byVerb.has(SOCKET_VERB) && this.find(SOCKET_VERB, path) !== undefined;
  }

  isSealed(path: string): boolean {
    return this.#sealedPrefixesOver(path).length > 0;
  }

  /** The text of a URL that the app's prefix has matched. */
  prefixOf(url: string, path: string): string {
    const prefix = this.plan.prefixes.find((each) => hasPrefix(each, path, this.plan.settings.caseSensitive));
    return leadingSegments(url, prefix?.length ?? 0);
  }

  #leadsElsewhere(entry: Entry, method: string, path: string): boolean {
    const other = this.find(method, path);
    return other ? other.rank < entry.rank : this.sealedGroupAgainst(entry, path) !== undefined;
  }

  #knows(method: string, path: string): boolean {
    let entry = this.find(method, path);
    while (entry?.segments.at(-1)?.kind === 'wildcard') entry = this.find(method, path, entry.rank);
    return entry !== undefined;
  }

  #sealedPrefixesOver(path: string): SealedPrefix[] {
    return sealedPrefixesOver(this.#sealedPrefixes, path, this.plan.settings.caseSensitive);
  }

  #treesOf(verbs: readonly string[]): VerbTrees {
    const entries = this.entries.filter(({ plan }) => verbs.includes(plan.route.method));
    const files = entries.filter(({ plan }) => plan.lowestRank);
    const { settings } = this.plan;
    return {
      routes: new Tree(
        entries.filter(({ plan }) => !plan.lowestRank),
        settings,
      ),
      files: files.length > 0 ? new Tree(files, settings) : undefined,
    };
  }
}
