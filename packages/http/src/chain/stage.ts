// The types that stages are written against. `dispatch/` implements them, and no stage sees more of it than this.
import type { Container, RequestScope } from '@tramline/core';
import type { Segment } from '../compile/pattern/segments';
import type { RoutePlan } from '../compile/plan';
import type { Settings } from '../contracts/app-options';
import type { Context } from '../contracts/context';
import type { Logger } from '../contracts/logger';
import type { RouteTable } from '../routing/route-table';
import type { RequestState } from '../state/request-state';

/** One step of a chain. It calls the next stage itself: at once, or through `request.resume` or `request.await`. */
export type Stage = (request: ActiveRequest) => void;

/** Gives a result, or a promise of one. */
export type Invoke = (request: ActiveRequest) => unknown;

/** Goes on with a value, such as a guard's verdict, a result or an error. */
export type Continuation = (request: ActiveRequest, value: unknown) => void;

/** What stages are composed from at boot. */
export interface AppResources {
  readonly settings: Settings;
  readonly container: Container;
}

/** A request that is running. The app's code sees the same object as its `Context`. */
export interface ActiveRequest extends Context {
  readonly state: RequestState;
  readonly settings: Settings;
  readonly scope: RequestScope;
  readonly routing: Routing;
  /** The first read of this property starts listening for the end of the request. */
  readonly end: EndHooks;
  /** Whether something has begun to respond, even if no byte is out yet. */
  readonly hasResponse: boolean;
  /** Whether the rest of the chain must not run, after an error or because the client has left. */
  readonly isHalted: boolean;
  readonly isAppClosing: boolean;

  /** Goes on from a callback, in the request's async context, unless the chain has halted. A throw goes to `fail`. */
  resume(stage: Stage): void;
  /** Like `resume`, but also once the chain has halted. */
  enter(stage: Stage): void;
  /** Goes on with a promise's value, or calls `abandon` if the chain has halted by then. A rejection goes to `fail`. */
  await(promise: PromiseLike<unknown>, next: Continuation, abandon?: Continuation): void;
  /** Counts a promise as pending work, and keeps its rejection from ending the process. */
  track<Value>(promise: Promise<Value>, onRejected?: (error: unknown) => void): Promise<Value>;
  /** Takes an error out of the chain, to the filters or to the log. */
  fail(error: unknown): void;

  /** Saves the caller's async context, with any store that a step has entered. The rest of the request runs in it. */
  saveAsyncContext(): void;
  /** Runs `work` in the caller's async context, with this request as that of `RequestContext`. */
  asCurrent<Result>(work: (request: ActiveRequest) => Result): Result;
  /** The value of a parameter's resolvers, or a promise of it. They run once, however often this is called. */
  resolveParameter(name: string): unknown;
  /** Writes a log line that names this request. */
  log(level: keyof Logger, message: string, fields?: object): void;
}

/** Which route a request has matched, and the ways to move it to another. Each move starts that route's chain. */
export interface Routing {
  readonly table: RouteTable;
  /** Undefined if no route has matched. */
  readonly plan: RoutePlan | undefined;
  /** The segments of the pattern that has matched. */
  readonly segments: readonly Segment[];
  /** The URL and the verb as they were matched, and the decoded path. */
  readonly url: string;
  readonly method: string;
  readonly path: string;
  /** Whether middleware has changed `req.url` or `req.method` since. */
  readonly isRewritten: boolean;
  /** The path that this app is mounted at, if it runs inside another. */
  readonly hostBaseUrl: string | undefined;
  readonly isPassedOn: boolean;

  /**
   * Returns true, and records the run, if this app middleware has not yet run for the request. A mount gives its
   * matched path as `base`.
   */
  claimRun(middleware: object, base?: string): boolean;
  /** Puts back the parameters that are missing after middleware has replaced `req.params`. */
  restoreParams(): void;
  /** Keeps this route's finalizers although the request is about to move, because its other steps have run. */
  keepFinalizers(): void;

  /** Matches `req.url` and `req.method` again. */
  rematch(): void;
  /** Moves to another URL. These moves can form a loop, so they are counted. */
  forward(url: string, cause: 'forward' | 'rewrite'): void;
  /** Moves to the next route that matches the same URL. */
  nextRoute(leavesController?: boolean): void;
  /** Gives the request to the app that this one runs in. It returns false if there is none to take it. */
  passOn(): boolean;
}

/** What can be arranged for the end of a request. */
export interface EndHooks {
  /** Runs `cleanup` once the response has closed and the handler has settled. It may be async. */
  onRelease(cleanup: () => unknown): void;
  /** Runs `stop`, and aborts `ctx.signal`, when the app closes. It is for a response that would go on for ever. */
  onAppClosing(stop: () => void): void;
}
