import type { InjectionToken } from '@tramline/core';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Route, RouteMatch } from '../express/route';
import type { AppOptions } from './app-options';

/** A booted app, as `createApp` gives it. */
export interface App {
  /** The node:http (or node:https) server. supertest takes it as it is, without `listen`. */
  readonly server: Server;
  /** Runs the app inside Express or any node:http server. With `next`, it passes on what matches no route. */
  readonly handler: (req: IncomingMessage, res: ServerResponse, next?: (error?: unknown) => void) => void;
  /** Values that every view sees. */
  readonly locals: Record<string, unknown>;

  /** Starts to accept connections, and resolves to the URL. The host is `127.0.0.1` unless given; port 0 picks a free one. */
  listen(port: number | string, host?: string): Promise<string>;
  /** Turns readiness off, stops accepting, lets requests finish, and stops the providers. Calling it again is harmless. */
  close(): Promise<void>;
  /** The instance of a provider, controller or step that is not request-scoped. */
  resolve<Value>(token: InjectionToken<Value>): Value;
  /** Every route, once for each of its verbs and patterns. */
  routes(): Route[];
  /** The route that would be tried first for a request. It runs nothing, not even `@When`. */
  match(method: string, url: string): RouteMatch | undefined;
  /**
   * Replaces the controllers, the app's middleware or both, all at once. Requests under way finish on the old table,
   * and singletons live on. If it rejects with a `BootError`, nothing has changed.
   */
  update(changes: Pick<AppOptions, 'controllers' | 'middleware'>): Promise<void>;
}
