import type { Container, Injector } from '@tramline/core';
import type { RoutePlan } from '../compile/plan';
import type { Settings } from '../contracts/app-options';
import type { Logger } from '../contracts/logger';
import type { Route } from '../message/route';
import type { BoundStep } from './bound-step';
import type { Exchange } from './exchange';
import type { ContextStorage } from './request-context';
import type { BoundResolver } from './resolvers';
import type { Traffic } from './traffic';

/** A link of a chain. It calls the next link itself: at once, or through `exchange.resume` or `exchange.await`. */
export type Stage = (exchange: Exchange) => void;

/** Gives a result, or a promise of one. */
export type Invoke = (exchange: Exchange) => unknown;

/** Takes a result or an error, and answers with it. */
export type Answer = (exchange: Exchange, value: unknown) => void;

/** A plan turned into closures over the app's instances. */
export interface Chain {
  /** Undefined in the chains for requests that match no route. */
  readonly plan: RoutePlan | undefined;
  /** This and `hasFinalizers` are copies, so that a request need not reach into the plan or the list. */
  readonly route: Route | undefined;
  readonly start: Stage;
  /** The filters, ending in the default error answer. */
  readonly recover: Answer;
  readonly resolvers: ReadonlyMap<string, BoundResolver>;
  readonly finalizers: readonly BoundStep[];
  readonly hasFinalizers: boolean;
  readonly injector: Injector;
  readonly timeoutMs: number;
}

/** What one app shares with all its requests, whichever table they run on. */
export interface Runtime {
  readonly settings: Settings;
  readonly container: Container;
  readonly logger: Logger;
  readonly traffic: Traffic;
  readonly contexts: ContextStorage;
  /** The guards whose result has been warned of. Each is reported once. */
  readonly warnedGuards: WeakSet<object>;
  /** The error answer that needs no filter. */
  readonly sendError: Answer;
}
