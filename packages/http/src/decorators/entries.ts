import { callerOf } from '@tramline/core';
import type { AppOptions } from '../contracts/app-options';
import type { Context } from '../contracts/context';
import type {
  GroupEntry,
  GroupOptions,
  MountEntry,
  Path,
  RouteEntry,
  RouteOptions,
  RoutePath,
  ScanEntry,
} from '../contracts/entries';
import type { Plugin, PluginOptions } from '../contracts/plugin';
import type { ErrorMiddleware, MiddlewareStep } from '../contracts/steps';

/**
 * Puts controllers under a path, with steps and providers that only they get. Groups nest.
 *
 * @example
 * group({ path: '/admin', guards: [IsAdmin], controllers: [Reports, Accounts] })
 */
export function group(options: GroupOptions): GroupEntry {
  return { kind: 'group', options, position: callerOf(group) };
}

/**
 * A route without a class. `method` is a verb in any case, or `ALL`.
 *
 * @example
 * pages.map((page) => route('GET', page.path, () => page.text))
 */
export function route(
  method: string,
  path: RoutePath,
  handler: (ctx: Context) => unknown,
  options: RouteOptions = {},
): RouteEntry {
  return { kind: 'route', method, path, handler, options, position: callerOf(route) };
}

/**
 * Every controller that the `*.controller.*` files below a folder export.
 *
 * @example
 * createApp({ controllers: [scan(__dirname)] }); // In an ES module: scan(import.meta.dirname)
 */
export function scan(directory: string | URL): ScanEntry {
  return { kind: 'scan', directory, position: callerOf(scan) };
}

/**
 * Express's `app.use(path, …)`, for a Router, a sub-app or a proxy. In the app's `middleware` it answers before any
 * guard. In `controllers` it is a wildcard route behind the guards, with the body unread.
 *
 * @example
 * createApp({ middleware: [mount('/legacy', legacyRouter)] });
 */
export function mount(path: Path, ...handlers: (MiddlewareStep | ErrorMiddleware)[]): MountEntry {
  return { kind: 'mount', path, handlers, position: callerOf(mount) };
}

/**
 * Bundles providers, controllers and app-level steps, for the app's `plugins`.
 *
 * @example
 * const audit = plugin({ name: 'audit', finalizers: [(ctx, { status }) => console.log(ctx.req.url, status)] });
 * createApp({ plugins: [audit] });
 */
export function plugin(options: PluginOptions): Plugin {
  return { kind: 'plugin', options, position: callerOf(plugin) };
}

/** Returns its argument, typed, so that one definition serves the server, the tests and the `tramline` command. */
export function defineApp(options: AppOptions): AppOptions {
  return options;
}
