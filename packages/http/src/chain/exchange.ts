import { Pending, RequestScope, type InjectionToken } from '@tramline/core';
import { AsyncResource } from 'node:async_hooks';
import { Context } from '../contracts/context';
import type { Logger } from '../contracts/logger';
import type { Route } from '../message/route';
import type { HttpRequest } from '../message/http-request';
import type { HttpResponse } from '../message/http-response';
import type { RequestOwner } from '../message/owner';
import { withoutQuery } from '../routing/request-path';
import type { Answer, Chain, Runtime, Stage } from './chain';
import type { Dispatcher } from './dispatcher';
import { Ending } from './ending';
import { handleFailure } from './failure';
import { Journey } from './journey';
import { resolveParameter, type Resolution } from './resolvers';

/** One request on its way through a chain. Users see it as their `Context`. */
export class Exchange extends Context implements RequestOwner {
  readonly req: HttpRequest;
  readonly res: HttpResponse;
  readonly dispatcher: Dispatcher;
  readonly runtime: Runtime;
  chain: Chain;

  /** The URL and verb as they were matched, the decoded path, and the rank of the table's entry. */
  url = '';
  method = '';
  path = '';
  rank = -1;
  /** `req.params` as the match made it. */
  matchedParams: Record<string, string> | undefined = undefined;

  /** What is running, for the log line of a missed deadline. */
  step = '';
  /** How many of the users' promises have yet to settle. */
  busy = 0;
  /** Set once an error has left the chain for the filters. */
  failed = false;
  answering = false;
  answeredInFull = false;
  hasWritten = false;
  /** Whether anything may read the response's headers, or has patched the methods that write them. */
  headersAreWatched = false;
  result: unknown = undefined;
  error: unknown = undefined;
  /** Takes an error on outward while a filter is answering, such as that of an error page that cannot be rendered. */
  onFilterFailure: ((error: unknown) => void) | undefined = undefined;
  resolutions: Map<string, Resolution> | undefined = undefined;
  /** Set when the app runs inside another: where to pass on a request that matches nothing, and the host's base. */
  host: { readonly baseUrl: string; readonly passOn: (() => void) | undefined } | undefined = undefined;

  #asyncContext = new AsyncResource('TRAMLINE_REQUEST');
  #hasDropped = false;
  #id: string | undefined = undefined;
  #scope: RequestScope | undefined = undefined;
  #ending: Ending | undefined = undefined;
  #journey: Journey | undefined = undefined;

  constructor(req: HttpRequest, res: HttpResponse, dispatcher: Dispatcher, chain: Chain) {
    super();
    this.req = req;
    this.res = res;
    this.dispatcher = dispatcher;
    this.runtime = dispatcher.runtime;
    this.chain = chain;
  }

  get route(): Route {
    return this.chain.route as Route;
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
    return this.ending.signal;
  }

  get scope(): RequestScope {
    return (this.#scope ??= new RequestScope());
  }

  get hasProvidersToStop(): boolean {
    return this.#scope !== undefined && this.#scope.size > 0;
  }

  /** Watches for the end of the request. Asking for it is what switches that on. */
  get ending(): Ending {
    return (this.#ending ??= new Ending(this));
  }

  get hasEnding(): boolean {
    return this.#ending !== undefined;
  }

  get journey(): Journey {
    return (this.#journey ??= new Journey());
  }

  /** Whether there is nothing to wait for or to clean up. */
  get isDone(): boolean {
    return this.busy === 0 && this.res.writableFinished && !this.hasProvidersToStop;
  }

  /** Whether someone has begun to answer, even if no byte is out yet. A stream that is piped in listens for `unpipe`. */
  get isAnswered(): boolean {
    return this.res.headersSent || this.answering || this.res.listenerCount('unpipe') > 0;
  }

  /** Whether the rest of the chain must not run. */
  get isHalted(): boolean {
    return this.failed || this.res.destroyed || this.#ending?.closed === true;
  }

  resolve<Value>(token: InjectionToken<Value>): Value {
    const { container, contexts } = this.runtime;
    const provider = this.chain.injector.lookUp(token);
    const make = provider.scope === 'singleton' ? () => container.get(provider) : container.factory(provider);
    // Compiling the factory may have switched the storage on, and what injects `Context` reads it from there.
    let instance = contexts.run(this, () => make(this.scope));
    contexts.catchUp(this);
    if (instance instanceof Pending) instance = this.track(instance.ready.then(([ready]) => ready));
    else if (this.hasProvidersToStop) this.ending.releaseIfIdle();
    return instance as Value;
  }

  resolvedParam<Value = unknown>(name: string): Promise<Value> {
    return this.track(new Promise((resolve) => resolve(resolveParameter(this, name) as Value)));
  }

  /** Makes the caller's async context, with any store that a step has entered, the one that the request goes on in. */
  saveAsyncContext(): void {
    this.#asyncContext = new AsyncResource('TRAMLINE_REQUEST');
  }

  /** Runs `work` in the request's async context. A socket's events and shared timers run in another. */
  inAsyncContext(work: Stage): void {
    const { contexts } = this.runtime;
    this.#asyncContext.runInAsyncScope(contexts.run, contexts, this, work);
  }

  /** Goes on with the chain from a callback, in the request's async context. Whatever is thrown is caught. */
  resume(stage: Stage): void {
    if (!this.isHalted) this.enter(stage);
  }

  /** Like `resume`, but also once the chain has halted. */
  enter(stage: Stage): void {
    try {
      this.inAsyncContext(stage);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Goes on with a promise's value, unless the chain has halted by then. A rejection goes to the filters. */
  await(promise: PromiseLike<unknown>, next: Answer, abandon?: Answer): void {
    this.busy++;
    Promise.resolve(promise).then(
      (value) => {
        try {
          if (!this.isHalted) next(this, value);
          else abandon?.(this, value);
        } catch (error) {
          this.fail(error);
        }
        this.settled();
      },
      (error: unknown) => {
        this.fail(error);
        this.settled();
      },
    );
  }

  /** Counts a promise as work under way, and keeps it from ending the process if nobody awaits it. */
  track<Value>(promise: Promise<Value>): Promise<Value> {
    const settled = (): void => this.settled();
    this.busy++;
    promise.then(settled, settled);
    return promise;
  }

  /** Ends one count of `busy`. */
  settled(): void {
    if (--this.busy === 0) (this.hasProvidersToStop ? this.ending : this.#ending)?.releaseIfIdle();
  }

  fail(error: unknown): void {
    this.inAsyncContext(() => handleFailure(this, error));
  }

  dropSecondAnswer(): void {
    if (this.#hasDropped) return;
    this.#hasDropped = true;
    this.log('warn', 'A second answer was dropped.', { err: new Error('The request had been answered already.') });
  }

  /** Writes a log line that names this request. The query is left out: it may hold secrets. */
  log(level: keyof Logger, message: string, fields?: object): void {
    const { method, originalUrl } = this.req;
    const about = {
      requestId: this.id,
      method,
      path: withoutQuery(originalUrl),
      route: this.chain.route?.path,
    };
    this.runtime.logger[level]({ ...about, ...fields }, message);
  }
}
