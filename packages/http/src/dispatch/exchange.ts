import { Pending, RequestScope, type InjectionToken } from '@tramline/core';
import { AsyncResource } from 'node:async_hooks';
import { runResolver, type Resolution } from '../chain/resolvers';
import type { ActiveRequest, Continuation, Stage } from '../chain/stage';
import type { Settings } from '../contracts/app-options';
import { Context } from '../contracts/context';
import type { Logger } from '../contracts/logger';
import { RequestOverError } from '../errors/request-over-error';
import type { HttpRequest } from '../express/http-request';
import type { HttpResponse } from '../express/http-response';
import type { Route } from '../express/route';
import { handleFailure } from '../failure/handle-failure';
import { withoutQuery } from '../routing/request-path';
import type { RequestLink } from '../state/request-link';
import { RequestState } from '../state/request-state';
import { publishError } from './diagnostics';
import { RequestEnd } from './request-end';
import { RequestRouting, type Host, type RoutingTarget } from './request-routing';
import type { Runtime } from './runtime';

/**
 * One request and its response. Stages see it as an `ActiveRequest`, which documents most of these members, and the
 * app's code as its `Context`. What a request may not need is made on first use.
 */
export class Exchange extends Context implements ActiveRequest, RequestLink {
  readonly req: HttpRequest;
  readonly res: HttpResponse;
  readonly state = new RequestState();
  readonly routing: RequestRouting;

  readonly #runtime: Runtime;
  #asyncContext = new AsyncResource('TRAMLINE_REQUEST');
  #hasReportedSecond = false;
  #id: string | undefined = undefined;
  #scope: RequestScope | undefined = undefined;
  #end: RequestEnd | undefined = undefined;
  #resolutions: Map<string, Resolution> | undefined = undefined;

  constructor(req: HttpRequest, res: HttpResponse, runtime: Runtime, target: RoutingTarget, host: Host | undefined) {
    super();
    this.req = req;
    this.res = res;
    this.#runtime = runtime;
    this.routing = new RequestRouting(this, target, host);
  }

  // Running the chain

  resume(stage: Stage): void {
    if (!this.isHalted) this.enter(stage);
  }

  enter(stage: Stage): void {
    try {
      this.#asyncContext.runInAsyncScope(this.asCurrent, this, stage);
    } catch (error) {
      this.fail(error);
    }
  }

  await(promise: PromiseLike<unknown>, next: Continuation, abandon?: Continuation): void {
    this.state.startWork();
    Promise.resolve(promise).then(
      (value) => {
        try {
          if (!this.isHalted) next(this, value);
          else abandon?.(this, value);
        } catch (error) {
          this.fail(error);
        }
        this.#finishWork();
      },
      (error: unknown) => {
        this.fail(error);
        this.#finishWork();
      },
    );
  }

  track<Value>(promise: Promise<Value>, onRejected?: (error: unknown) => void): Promise<Value> {
    this.state.startWork();
    promise.then(
      () => this.#finishWork(),
      (error: unknown) => {
        try {
          onRejected?.(error);
        } catch (thrown) {
          this.fail(thrown);
        }
        this.#finishWork();
      },
    );
    return promise;
  }

  fail(error: unknown): void {
    // This error only says that the handler did not run. The cause of the halt has been handled already.
    if (RequestOverError.is(error) && this.isHalted) return;
    this.#asyncContext.runInAsyncScope(this.asCurrent, this, () => {
      publishError(this, error);
      handleFailure(this, error, this.routing.chain.runFilters);
    });
  }

  saveAsyncContext(): void {
    this.#asyncContext = new AsyncResource('TRAMLINE_REQUEST');
  }

  asCurrent<Result>(work: (request: ActiveRequest) => Result): Result {
    return this.#runtime.contexts.run<ActiveRequest, Result>(this, work);
  }

  onRouteChange(): void {
    if (this.routing.chain.hasFinalizers) {
      this.state.exposeHeaders();
      // Making the RequestEnd starts the watch for the response to close, which runs the finalizers.
      void this.end;
    }
    this.#end?.rescheduleDeadline();
  }

  #finishWork(): void {
    this.state.finishWork();
    if (!this.state.hasPendingWork) (this.hasProvidersToStop ? this.end : this.#end)?.releaseIfIdle();
  }

  // The progress of the request

  get hasResponse(): boolean {
    // A stream that is piped in listens for `unpipe`.
    return this.res.headersSent || this.state.isResponding || this.res.listenerCount('unpipe') > 0;
  }

  get isHalted(): boolean {
    return this.state.hasFailed || this.res.destroyed || this.#end?.isClosed === true;
  }

  /** Whether there is nothing to wait for or to clean up. */
  get isFinished(): boolean {
    const { res } = this;
    // In newer versions of Node, `writableFinished` waits for a later tick even if the system has taken every byte.
    const isSent = res.writableFinished || (res.writableEnded && res.writableLength === 0);
    return !this.state.hasPendingWork && isSent && !this.hasProvidersToStop;
  }

  get isAppClosing(): boolean {
    return this.#runtime.openRequests.isClosing;
  }

  get end(): RequestEnd {
    return (this.#end ??= new RequestEnd(this, this.#runtime.openRequests.watch(this)));
  }

  // Providers and resolvers

  get scope(): RequestScope {
    return (this.#scope ??= new RequestScope());
  }

  get hasProvidersToStop(): boolean {
    return this.#scope !== undefined && this.#scope.size > 0 && !this.#scope.isTakenOver;
  }

  resolve<Value>(token: InjectionToken<Value>): Value {
    const { container, contexts } = this.#runtime;
    const provider = this.routing.chain.injector.lookUp(token);
    const make = provider.scope === 'singleton' ? () => container.get(provider) : container.factory(provider);
    // Compiling the factory may have switched the storage on, and what injects `Context` reads it from there.
    let instance = this.asCurrent(() => make(this.scope));
    contexts.catchUp(this);
    if (instance instanceof Pending) instance = this.track(instance.ready.then(([ready]) => ready));
    else if (this.hasProvidersToStop) this.end.releaseIfIdle();
    return instance as Value;
  }

  resolveParameter(name: string): unknown {
    return runResolver(this, name, this.routing.chain.resolvers.get(name), (this.#resolutions ??= new Map()));
  }

  resolvedParam<Value = unknown>(name: string): Promise<Value> {
    return this.track(new Promise((resolve) => resolve(this.resolveParameter(name) as Value)));
  }

  // The rest of `Context`, and the log

  get settings(): Settings {
    return this.#runtime.settings;
  }

  get route(): Route {
    return this.routing.chain.route as Route;
  }

  get params(): Record<string, string> {
    return this.req.params;
  }

  get query(): HttpRequest['query'] {
    return this.req.query;
  }

  get body(): unknown {
    return this.req.body;
  }

  get locals(): HttpResponse['locals'] {
    return this.res.locals;
  }

  get id(): string {
    // Shared through req.id, so that pino-http's lines and ours name a request alike.
    return (this.#id ??= String(((this.req as { id?: unknown }).id ??= crypto.randomUUID())));
  }

  get signal(): AbortSignal {
    return this.end.signal;
  }

  reportSecondResponse(): void {
    if (this.#hasReportedSecond) return;
    this.#hasReportedSecond = true;
    this.log('warn', 'A second answer was dropped.', { err: new Error('The request had been answered already.') });
  }

  log(level: keyof Logger, message: string, fields?: object): void {
    const { method, originalUrl } = this.req;
    // The query is left out, because it may hold secrets.
    const about = {
      requestId: this.id,
      method,
      path: withoutQuery(originalUrl),
      route: this.routing.chain.route?.path,
    };
    this.#runtime.logger[level]({ ...about, ...fields }, message);
  }
}
