import type { Entry } from '../compiler/outputs';

// What passes between the command and the process that loads the app. It is all JSON.

export interface StepRow {
  readonly stage: string;
  readonly name: string;
  readonly level: string;
  readonly note: string;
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
}

export interface RouteList {
  readonly routes: readonly RouteRow[];
  /** The mounts in the app's middleware. */
  readonly mounts: readonly string[];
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
