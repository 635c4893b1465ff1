import type { Finding, Place, ProblemReport, SourcePosition } from '@tramline/core';
import { join } from 'node:path';
import type { AppPlan } from '../compile/plan';
import { stalenessProblems, stalenessWarnings } from '../errors/problems/staleness-problems';
import type { AppTypes } from '../types/app-types';
import { askCompiler } from '../types/staleness/ask-compiler';
import { findSources, typesFileOf } from '../types/staleness/find-sources';
import { fingerprintOf, verifiedFingerprint, type TypesSource } from '../types/staleness/verification';

interface Outcome {
  readonly problem?: Finding;
  readonly warning?: Finding;
}

/** The code that a process has loaded does not change, so tests that boot many apps pay once. */
const outcomes = new WeakMap<AppTypes, Outcome>();

/** Outside production, stops the boot if the app's `types` are not those of the sources on disk. */
export function checkStaleTypes(types: AppTypes | undefined, plan: AppPlan, place: Place, report: ProblemReport): void {
  if (!types?.source || process.env['NODE_ENV'] === 'production') return;
  if (!outcomes.has(types)) {
    const known = new Set<unknown>(types.classes.map((each) => each.class));
    const route = plan.routes.findLast((each) => known.has(each.route.controller));
    outcomes.set(types, examine(types, types.source, [route?.place.position, place.position]));
  }
  const { problem, warning } = outcomes.get(types)!;
  if (problem) report.add(problem, place);
  if (warning) report.warn(warning, place);
}

function examine(types: AppTypes, source: TypesSource, positions: readonly (SourcePosition | undefined)[]): Outcome {
  let file = typesFileOf(source);
  try {
    let root: string | undefined;
    for (const position of positions) root ??= findSources(source, position);
    if (root === undefined) return {};
    file = join(root, file);
    const verified = verifiedFingerprint(root, source);
    const { isStale, fingerprint } = verified ? { isStale: false, fingerprint: verified } : askCompiler(root, source);
    if (isStale) return { problem: stalenessProblems.STALE_TYPES(file) };
    return fingerprint === fingerprintOf(types) ? {} : { problem: stalenessProblems.STALE_BUILD(file) };
  } catch (error) {
    return { warning: stalenessWarnings.TYPES_NOT_VERIFIED(file, (error as Error).message.split('\n')[0]!) };
  }
}
