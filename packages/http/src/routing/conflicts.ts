import { formatPosition, type ProblemReport } from '@tramline/core';
import { isDeepStrictEqual } from 'node:util';
import type { RoutePlan } from '../compile/plan';
import { routingProblems, routingWarnings } from '../errors/problems/routing-problems';
import { compareCandidates, patternShape } from './ranking';
import { prefixThatExcludes, type SealedPrefix } from './sealed-groups';
import type { Entry } from './tree-nodes';

/** Reports routes that cannot be told apart, or that can never answer. The entries must be in order of rank. */
export function reportConflicts(
  entries: readonly Entry[],
  sealedGroups: readonly SealedPrefix[],
  report: ProblemReport,
): void {
  const previousRival = new Map<string, Entry>();
  for (const entry of entries) {
    const key = `${entry.plan.route.method} ${entry.plan.lowestRank} ${entry.shape}`;
    const rival = previousRival.get(key);
    previousRival.set(key, entry);
    if (rival && rival.plan.endpoint !== entry.plan.endpoint) compareRivals(rival, entry, report);
    if (sealedGroups.length > 0) warnIfSealedOut(entry, sealedGroups, report);
  }
}

function compareRivals(first: Entry, second: Entry, report: ProblemReport): void {
  const [a, b] = [first.plan, second.plan];
  const position = formatPosition(a.place.position);
  const otherPlace = position ? `${a.place.where} (${position})` : a.place.where;
  const bothPlain = a.conditions.length === 0 && b.conditions.length === 0;
  if ((bothPlain && a.priority === b.priority) || compareCandidates(first, second) === 0) {
    return report.add(routingProblems.ROUTE_CONFLICT(titleOf(b), titleOf(a), otherPlace), b.place);
  }
  const disagree = (subject: string): void =>
    report.add(routingProblems.CANDIDATES_DISAGREE(titleOf(b), otherPlace, subject), b.place);
  if (!isDeepStrictEqual(bodyOptionsOf(a), bodyOptionsOf(b))) disagree('body options');
  const isSameMiddleware =
    a.appMiddleware.length === b.appMiddleware.length &&
    a.appMiddleware.every((step, index) => step === b.appMiddleware[index]);
  if (!isSameMiddleware) disagree('app middleware');
}

function bodyOptionsOf({ body }: RoutePlan): object {
  return { parse: body.parse, limit: body.limit, accept: body.accept.toSorted() };
}

function warnIfSealedOut(entry: Entry, sealedGroups: readonly SealedPrefix[], report: ProblemReport): void {
  const above = sealedGroups.filter(
    ({ prefix, shape }) => shape === patternShape(entry.segments.slice(0, prefix.length)),
  );
  const barrier = prefixThatExcludes(entry, above);
  if (barrier) report.warn(routingWarnings.SEALED_OUT(titleOf(entry.plan), barrier.groups[0]!.path), entry.plan.place);
}

function titleOf({ route }: RoutePlan): string {
  return `${route.method} ${route.path}`;
}
