import { RequestScope, type Injector } from '@tramline/core';
import type { Runtime } from '../dispatch/runtime';

/** What the injectables for plugins need from the app. */
export class PluginHost {
  /** That of the route table that is being started or served. */
  injector!: Injector;
  #openScopes = 0;
  #isStopped = false;

  constructor(readonly runtime: Runtime) {}

  /** Whether work that `close()` should wait for is under way. */
  get isBusy(): boolean {
    return this.#openScopes > 0;
  }

  /** From now on the providers are stopping, and no new work can use them. */
  stop(): void {
    this.#isStopped = true;
  }

  /** Runs `work` in a request scope of its own, and then stops the providers of that scope. */
  async inOwnScope<Result>(work: (scope: RequestScope) => Promise<Result>): Promise<Result> {
    if (this.#isStopped) throw new Error('The app has been closed, so its providers can no longer be used.');
    const scope = new RequestScope();
    this.#openScopes++;
    try {
      return await work(scope);
    } finally {
      await scope.stop((err, message) => this.runtime.logger.error({ err }, message));
      this.#openScopes--;
    }
  }
}
