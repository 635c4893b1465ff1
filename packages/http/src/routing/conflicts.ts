import { formatPosition, type ProblemReport } from '@tramline/core';
import { isDeepStrictEqual } from 'node:util';
import type { RoutePlan } from '../compile/plan';
import { routingProblems, routingWarnings } from '../errors/problems/routing-problems';
import { compareCandidates, patternSignature } from './ranking';
import { prefixThatExcludes, type SealedPrefix } from './sealed-groups';
import type { Entry } from './tree-nodes';

/** Reports routes that cannot be told apart, or that can never answer. The entries must be in order of rank. */
export function reportConflicts(
  entries: readonly Entry[],
  sealedGroups: readonly SealedPrefix[],
  report: ProblemReport,
): void {
  const previousByKey = new Map<string, Entry>();
  for (const entry of entries) {
    const key = `${entry.plan.route.method} ${entry.plan.lowestRank} ${entry.signature}`;
    const previous = previousByKey.get(key);
    previousByKey.set(key, entry);
    if (previous && previous.plan.endpoint !== entry.plan.endpoint) reportIfConflicting(previous, entry, report);
    if (sealedGroups.length > 0) warnIfExcluded(entry, sealedGroups, report);
  }
}

function reportIfConflicting(first: Entry, second: Entry, report: ProblemReport): void {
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

function warnIfExcluded(entry: Entry, sealedGroups: readonly SealedPrefix[], report: ProblemReport): void {
  const above = sealedGroups.filter(
    ({ prefix, signature }) => signature === patternSignature(entry.segments.slice(0, prefix.length)),
  );
  const excluding = prefixThatExcludes(entry, above);
  if (excluding)
    report.warn(routingWarnings.SEALED_OUT(titleOf(entry.plan), excluding.groups[0]!.path), entry.plan.place);
}

function titleOf({ route }: RoutePlan): string {
  return `${route.method} ${route.path}`;
}
