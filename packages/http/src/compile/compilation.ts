import type { Place, ProblemReport } from '@tramline/core';
import type { Settings } from '../contracts/app-options';
import type { FullPath, Piece } from './pattern/full-path';
import type { ChainPlan, RoutePlan, SealedGroupPlan } from './plan';

/** What one compilation reads from and adds to. */
export interface Compilation {
  readonly settings: Settings;
  readonly report: ProblemReport;
  readonly routes: RoutePlan[];
  readonly markedMethods: Place[];
  readonly sealedGroups: SealedGroupPlan[];
  /** The paths that have been read so far. */
  readonly pieces: Map<string, Piece>;
  /** Each skip, by what the user wrote, and whether it has removed a step anywhere. */
  readonly skips: Map<object, Map<unknown, { readonly place: Place; used: boolean }>>;
}

/** The steps that a level hands down to those inside it. */
export interface Inherited extends ChainPlan {
  readonly meta: ReadonlyMap<object, unknown>;
  /** Grows with each level that adds something. */
  readonly depth: number;
}

/** Where an entry stands: under which paths, steps and sealed groups. */
export interface Surroundings {
  readonly paths: readonly FullPath[];
  readonly steps: Inherited;
  readonly sealedGroups: readonly SealedGroupPlan[];
}
