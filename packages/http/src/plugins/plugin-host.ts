import { Pending, RequestScope, type InjectionToken, type Injector } from '@tramline/core';
import type { Runtime } from '../dispatch/runtime';
import { withResolve } from './call-context';

/** What the injectables for plugins need from the app. */
export class PluginHost {
  /** That of the route table that is being started or served. */
  injector!: Injector;
  /** The scope of each call that is under way, with what it is calling. */
  readonly #openScopes = new Map<RequestScope, string>();
  readonly #onDrain = new Map<string, () => Promise<void>>();
  #isStopped = false;

  constructor(readonly runtime: Runtime) {}

  /** Whether work that `close()` should wait for is under way. */
  get isBusy(): boolean {
    return this.#openScopes.size > 0;
  }

  /** Runs `work` once the app has stopped accepting connections. The drain waits for it. */
  onDrain(name: string, work: () => Promise<void>): void {
    this.#onDrain.set(name, work);
  }

  beginDrain(): void {
    for (const [name, work] of this.#onDrain) void this.inOwnScope(work, name);
  }

  /** From now on the providers are stopping, and no new work can use them. */
  stop(): void {
    this.#isStopped = true;
  }

  /** Runs `work` in a request scope of its own, and then stops the providers of that scope. */
  async inOwnScope<Result>(work: (scope: RequestScope) => Promise<Result>, name = 'a validation'): Promise<Result> {
    if (this.#isStopped) throw new Error('The app has been closed, so its providers can no longer be used.');
    const { contexts } = this.runtime;
    const scope = new RequestScope();
    const request = contexts.current();
    this.#openScopes.set(scope, name);
    try {
      const context = request && withResolve(request, (token) => this.#resolve(token, scope));
      return await (context ? contexts.run(context, () => work(scope)) : work(scope));
    } finally {
      await this.#release(scope);
    }
  }

  /** Gives up on the calls that are under way, so that their providers stop before those that they depend on. */
  cutOff(): void {
    for (const [scope, name] of this.#openScopes) {
      this.runtime.logger.warn({}, `The app is closing, and ${name} did not finish in time.`);
      void this.#release(scope);
    }
  }

  #resolve(token: InjectionToken, scope: RequestScope): unknown {
    const instance = this.runtime.container.factory(this.injector.lookUp(token))(scope);
    return instance instanceof Pending ? instance.ready.then(([ready]) => ready) : instance;
  }

  async #release(scope: RequestScope): Promise<void> {
    await scope.stop((err, message) => this.runtime.logger.error({ err }, message));
    this.#openScopes.delete(scope);
  }
}
