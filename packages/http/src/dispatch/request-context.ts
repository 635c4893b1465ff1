import { AsyncLocalStorage } from 'node:async_hooks';
import type { Context } from '../contracts/context';

/**
 * Inject it to reach the current request from any depth of calls, without making a service request-scoped.
 *
 * @example
 * constructor(private readonly request: RequestContext) {}
 * note(text: string) {
 *   console.log(this.request.current()?.id, text);
 * }
 */
export abstract class RequestContext {
  /** The request that led to this call, or `undefined` outside any request. */
  abstract current(): Context | undefined;
}

/**
 * Carries the request through async calls. That slows every promise a little, so it is off until something needs it.
 */
export class ContextStorage {
  #storage: AsyncLocalStorage<Context> | undefined = undefined;
  #switchedOnLate = false;
  #serving = false;

  /** The factory of `RequestContext`. */
  switchOn(): RequestContext {
    const storage = (this.#storage ??= new AsyncLocalStorage());
    this.#switchedOnLate = this.#serving;
    return { current: () => storage.getStore() };
  }

  current(): Context | undefined {
    return this.#storage?.getStore();
  }

  /** Marks the end of the boot. */
  serve(): void {
    this.#serving = true;
  }

  run<Request extends Context, Result>(request: Request, work: (request: Request) => Result): Result {
    return this.#storage === undefined ? work(request) : this.#storage.run(request, work, request);
  }

  /** A provider that is first resolved during a request may switch the storage on after that request began. */
  catchUp(request: Context): void {
    if (this.#switchedOnLate && this.#storage?.getStore() !== request) this.#storage?.enterWith(request);
  }

  switchOff(): void {
    this.#storage?.disable();
  }
}
