import type { SocketEvent } from '@tramline/http';
import type { Entry } from '../compiler/outputs';

// What passes between the command and the process that loads the app. It is all JSON.

export interface StepRow {
  readonly stage: string;
  readonly name: string;
  readonly level: string;
  readonly note: string;
}

export type StepList = 'middleware' | 'guards' | 'resolvers' | 'interceptors' | 'filters' | 'finalizers';

/** A step of a route that a plugin added. */
export interface PluginStep {
  readonly plugin: string;
  readonly list: StepList;
  /** Its place in the route's list, since two steps can have one name. */
  readonly index: number;
  readonly name: string;
}

export interface RouteRow {
  readonly method: string;
  readonly path: string;
  /** Null for a route without a class. */
  readonly controller: string | null;
  readonly handler: string;
  readonly middleware: readonly string[];
  readonly guards: readonly string[];
  readonly resolvers: readonly string[];
  readonly interceptors: readonly string[];
  readonly filters: readonly string[];
  readonly finalizers: readonly string[];
  /** Only for a socket. */
  readonly events?: readonly SocketEvent[];
  /** Only in the list of routes, and only if the app has plugins. */
  readonly pluginSteps?: readonly PluginStep[];
}

export interface MountRow {
  readonly name: string;
  readonly plugin: string | undefined;
}

export interface PluginRow {
  readonly name: string;
  /** Only the lists that it adds to. */
  readonly lists: readonly { readonly list: StepList; readonly names: readonly string[] }[];
}

export interface RouteList {
  readonly routes: readonly RouteRow[];
  /** The mounts in the middleware of the app and of its plugins. */
  readonly mounts: readonly MountRow[];
  readonly plugins: readonly PluginRow[];
  /** What plugins list, such as jobs. */
  readonly listings?: readonly (readonly [heading: string, rows: readonly string[][]])[];
}

export interface RequestStory {
  readonly winner?: {
    readonly route: RouteRow;
    readonly params: Readonly<Record<string, string>>;
    readonly position: string | undefined;
    readonly isConditional: boolean;
  };
  /** Without a winner: what the client gets. */
  readonly outcome?: string;
  readonly chain: readonly StepRow[];
  readonly losers: readonly { readonly route: RouteRow; readonly reason: string }[];
}

export type Question =
  | { readonly about: 'routes' }
  | { readonly about: 'request'; readonly method: string; readonly url: string }
  | { readonly about: 'document'; readonly title: string; readonly version: string };

export interface Answers {
  routes: RouteList;
  request: RequestStory;
  document: object;
}

export interface Job {
  readonly entry: Entry;
  readonly root: string;
  readonly rootDir: string;
  readonly outDir: string;
  readonly question: Question;
}

export interface Findings<Answer = unknown> {
  /** Tells this message from any that the app sends with `process.send`. */
  readonly from: 'tramline';
  readonly problems: readonly string[];
  readonly warnings: readonly string[];
  /** Only if there are no problems. */
  readonly answer?: Answer;
}
