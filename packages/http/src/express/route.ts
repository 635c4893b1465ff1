import type { Class } from '@tramline/core';

/** A decorator made by `createMetadata`, which is also the key that its value is read by. */
export interface MetadataKey<Value> {
  (value: Value): MetadataDecorator;
}

/** A value of a `createMetadata` decorator. It decorates a class or a method, or stands in the `meta` option. */
export type MetadataDecorator = ClassDecorator & MethodDecorator;

/** A compiled route, as `app.routes()`, `ctx.route` and `req.route` show it. */
export interface Route {
  /** The verb in capitals, or `ALL`. */
  readonly method: string;
  /** The full pattern, with the prefix and the paths of its groups and controller. */
  readonly path: string;
  /** Undefined for a route without a class. */
  readonly controller: Class | undefined;
  /** The name of the method or function that answers. */
  readonly handler: string;
  /** The names of its middleware, the app's first. Each list of steps is in the order of running. */
  readonly middleware: readonly string[];
  readonly guards: readonly string[];
  readonly resolvers: readonly string[];
  readonly interceptors: readonly string[];
  readonly filters: readonly string[];
  readonly finalizers: readonly string[];
  /** The nearest value of a `createMetadata` decorator: the method's, else the class's, else a group's. */
  meta<Value>(key: MetadataKey<Value>): Value | undefined;
}

/** The route that a URL leads to, and the decoded parameters of its path. */
export interface RouteMatch {
  readonly route: Route;
  readonly params: Record<string, string>;
}
