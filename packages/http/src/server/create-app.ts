import { callerOf } from '@tramline/core';
import type { App } from '../contracts/app';
import type { AppOptions } from '../contracts/app-options';
import { RunningApp } from './running-app';

/**
 * Compiles the controllers into a route table and starts the providers. It rejects with a `BootError` that lists every
 * wiring mistake.
 *
 * @example
 * const app = await createApp({ controllers: [UserPosts] });
 * await app.listen(3000);
 */
export function createApp(options: AppOptions): Promise<App> {
  return RunningApp.boot(options, { where: 'createApp()', position: callerOf(createApp) });
}
