import {
  readError,
  RequestOverError,
  type Context,
  ServiceUnavailableError,
  type ActiveRequest,
  type Continuation,
  type Route,
  type Runtime,
  type Stage,
} from '@tramline/http';
import type { FrameId } from '../frames';
import type { ClientSocket } from './client-socket';
import { HandlerContext, type ContextOwner } from './handler-context';

/** A method of a socket's controller, with its steps, as closures over the app's instances. */
export interface Handler {
  readonly route: Route;
  readonly timeoutMs: number;
  readonly start: Stage;
  /** Answers or logs an error, and finishes the call. */
  readonly onError: (call: HandlerCall, error: unknown) => void;
}

/** What a call needs from its connection. */
export interface CallOwner extends ContextOwner {
  readonly socket: ClientSocket;
  readonly shared: { readonly runtime: Runtime };
  /** Answers the upgrade with 101. False if the client has left, or has had another response. */
  handshake(): boolean;
  /** Answers the upgrade with an HTTP error. */
  refuse(error: unknown): void;
  onCallFinished(): void;
}

/** One call of a handler. It has as much of an `ActiveRequest` as guards, interceptors and binders use. */
export class HandlerCall extends HandlerContext {
  /** What is running, for the log line of a missed deadline. */
  #step = '';
  #hasTimedOut = false;
  #hasFailed = false;
  #isFinished = false;
  #deadline: NodeJS.Timeout | undefined = undefined;

  constructor(
    readonly owner: CallOwner,
    private readonly handler: Handler,
    body: unknown,
    readonly frameId: FrameId,
  ) {
    super(owner, handler.route, body);
  }

  get asRequest(): ActiveRequest {
    return this as unknown as ActiveRequest;
  }

  // Running the call

  run(): void {
    try {
      this.asCurrent(this.handler.start);
    } catch (error) {
      this.fail(error);
    }
  }

  await(promise: PromiseLike<unknown>, next: Continuation): void {
    this.startDeadline();
    const proceed = (value: unknown): void => {
      try {
        if (!this.isHalted) next(this.asRequest, value);
      } catch (error) {
        this.fail(error);
      }
    };
    Promise.resolve(promise).then(proceed, (error: unknown) => this.fail(error));
  }

  fail(error: unknown): void {
    if (this.isHalted) return this.logIfFault(error);
    this.#hasFailed = true;
    this.asCurrent(() => this.handler.onError(this, error));
  }

  /** Sends the frame, if there is one, and lets the connection go on. Only the first call counts. */
  finish(frame?: string): void {
    if (this.#isFinished) return;
    this.#isFinished = true;
    if (this.#deadline) clearTimeout(this.#deadline);
    if (frame !== undefined) this.owner.socket.deliver(frame);
    this.owner.onCallFinished();
  }

  /** A handler that never ends would hold up every later message. */
  startDeadline(): void {
    const { timeoutMs } = this.handler;
    if (timeoutMs !== Infinity && !this.#isFinished)
      this.#deadline ??= setTimeout(() => this.#expire(timeoutMs), timeoutMs).unref();
  }

  #expire(timeoutMs: number): void {
    this.log('error', `No answer after ${timeoutMs} ms: stalled in ${this.#step}.`, { step: this.#step });
    this.#hasFailed = this.#hasTimedOut = true;
    this.handler.onError(this, new ServiceUnavailableError('The server took too long to answer.'));
  }

  logIfFault(error: unknown): void {
    const isAborted = this.owner.socket.closeCode !== undefined && (error as Error | undefined)?.name === 'AbortError';
    if (readError(error).isFault && !isAborted && !RequestOverError.is(error))
      this.log('error', 'The handler of a socket failed.', { err: error });
  }

  // The rest of what steps use

  get hasTimedOut(): boolean {
    return this.#hasTimedOut;
  }

  get isHalted(): boolean {
    return this.#hasFailed || this.#isFinished;
  }

  get hasResponse(): boolean {
    return this.#isFinished;
  }

  get state(): this {
    return this;
  }

  enterStep(step: string): void {
    this.#step = step;
  }

  /** A call is never resumed from a socket's event, so its promises carry the async context. */
  saveAsyncContext(): void {}

  asCurrent<Result>(work: (request: ActiveRequest) => Result): Result {
    return this.owner.shared.runtime.contexts.run(this.asRequest, work);
  }

  track<Value>(promise: Promise<Value>): Promise<Value> {
    promise.catch((error: unknown) => this.#isFinished && !this.#hasFailed && this.logIfFault(error));
    return promise;
  }
}

/** What `@Socket()` gives. */
export function socketOf(ctx: Context): ClientSocket {
  return (ctx as HandlerCall).owner.socket;
}
