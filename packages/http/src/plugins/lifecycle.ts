import { callerOf, startFailure, withinTimeLimit, type SourcePosition } from '@tramline/core';
import type { Logger } from '../contracts/logger';

/**
 * Inject it to do something once the whole app is ready, or as soon as it begins to close. Each function is awaited,
 * in the order given, for at most 10 seconds.
 *
 * @example
 * constructor(lifecycle: Lifecycle) {
 *   lifecycle.onReady(() => console.log('Every provider has started.'));
 * }
 */
export abstract class Lifecycle {
  /**
   * Runs after every provider has started, and before `createApp` resolves. If it fails, so does the boot. With
   * `afterUpdates`, it also runs after each `app.update()` that succeeds, where a failure is logged.
   */
  abstract onReady(run: () => unknown, options?: { afterUpdates?: boolean }): void;

  /** Runs when `close()` begins, before requests are drained and providers stopped. A failure is logged. */
  abstract onClosing(run: () => unknown): void;
}

interface Hook {
  readonly run: () => unknown;
  readonly position: SourcePosition;
}

/** A function that is given when its moment has passed, by a provider that is made later, runs at once. */
export class AppLifecycle extends Lifecycle {
  readonly #logger: Logger;
  #onReady: Hook[] | undefined = [];
  #onClosing: Hook[] | undefined = [];
  readonly #afterUpdates: Hook['run'][] = [];

  constructor(logger: Logger) {
    super();
    this.#logger = logger;
  }

  onReady(run: () => unknown, options?: { afterUpdates?: boolean }): void {
    this.#add('onReady', this.#onReady, { run, position: callerOf(AppLifecycle.prototype.onReady) });
    if (options?.afterUpdates) this.#afterUpdates.push(run);
  }

  onClosing(run: () => unknown): void {
    this.#add('onClosing', this.#onClosing, { run, position: callerOf(AppLifecycle.prototype.onClosing) });
  }

  /** Runs `start`, which makes providers, and then the functions that they gave. It rejects with a `BootError`. */
  async becomeReady(start: () => Promise<void>): Promise<void> {
    const hooks = (this.#onReady ??= []);
    const earlier = [...this.#afterUpdates];
    try {
      await start();
      // The loop also visits the functions that these add.
      for (const { run, position } of hooks) {
        await attempt(run).catch((cause: unknown) => {
          const place = { where: 'Lifecycle.onReady()', position };
          const fix = 'Mend that function, or catch the error in it if the app can run without it.';
          throw startFailure('A function given to onReady()', place, cause, fix);
        });
      }
    } catch (error) {
      // The providers that gave the others belong to a table that will not be served.
      this.#afterUpdates.length = earlier.length;
      throw error;
    } finally {
      this.#onReady = undefined;
    }
    for (const run of earlier) await this.#runAndLog('onReady', run);
  }

  async beginClosing(): Promise<void> {
    for (const { run } of this.#onClosing ?? []) await this.#runAndLog('onClosing', run);
    this.#onClosing = undefined;
  }

  #add(name: string, waiting: Hook[] | undefined, hook: Hook): void {
    if (typeof hook.run !== 'function') throw new TypeError(`${name}() takes a function.`);
    if (waiting) waiting.push(hook);
    // Not inside the caller, which may be a constructor that has not finished.
    else queueMicrotask(() => void this.#runAndLog(name, hook.run));
  }

  #runAndLog(name: string, run: Hook['run']): Promise<unknown> {
    return attempt(run).catch((err: unknown) => this.#logger.error({ err }, `A function given to ${name}() failed.`));
  }
}

async function attempt(run: Hook['run']): Promise<unknown> {
  return withinTimeLimit(run());
}
