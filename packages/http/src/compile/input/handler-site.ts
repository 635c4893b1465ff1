import type { Class, Injector, Place, ProblemReport } from '@tramline/core';
import type { Settings } from '../../contracts/app-options';

/** A controller's method, with the facts about its route that are needed to plan its parameters. */
export interface HandlerSite {
  /** The class that is served. The method, or its decorators, may be an ancestor's. */
  readonly controller: Class;
  readonly method: string | symbol;
  readonly place: Place;
  /** Its full patterns, for messages. */
  readonly paths: readonly string[];
  /** The parameters of all those patterns together. An alias or an optional part may leave one out. */
  readonly pathNames: readonly string[];
  /** The parameters that have a resolver. */
  readonly resolvedNames: readonly string[];
  /** False under `@BodyOptions({ parse: false })`. */
  readonly parsesBody: boolean;
  readonly injector: Injector;
  readonly report: ProblemReport;
  readonly settings: Settings;
}
