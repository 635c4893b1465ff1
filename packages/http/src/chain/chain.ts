import type { Injector } from '@tramline/core';
import type { RoutePlan } from '../compile/plan';
import type { Route } from '../express/route';
import type { BoundStep } from './bound-step';
import type { BoundResolver } from './resolvers';
import type { Continuation, Stage } from './stage';

/** A route's plan, turned into closures over the app's instances. */
export interface Chain {
  /** Undefined in the chains for requests that match no route. */
  readonly plan: RoutePlan | undefined;
  /** This and `hasFinalizers` are copied here, so that a request need not read the plan or the list. */
  readonly route: Route | undefined;
  readonly start: Stage;
  /** Offers an error to the filters, and at last sends the default error response. */
  readonly runFilters: Continuation;
  readonly resolvers: ReadonlyMap<string, BoundResolver>;
  readonly finalizers: readonly BoundStep[];
  readonly hasFinalizers: boolean;
  readonly injector: Injector;
  readonly timeoutMs: number;
}

/** The chains of one route table. */
export interface Chains {
  /** In the order of the plan's routes. */
  readonly routes: readonly Chain[];
  /** For 404, 405 and OPTIONS. */
  readonly unmatched: Chain;
}
