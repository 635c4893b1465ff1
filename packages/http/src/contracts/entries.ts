import type { Class, Provider, SourcePosition } from '@tramline/core';
import type { Context } from './context';
import type { ResultType } from './results';
import type { StepOptions } from './steps';

/** A pattern, or several that lead to the same place. */
export type Path = string | readonly string[];

/** A route's own path, which may also be a RegExp that is tried against what follows its prefix. */
export type RoutePath = string | RegExp | readonly (string | RegExp)[];

/** What `group()` takes. */
export interface GroupOptions extends StepOptions {
  path?: Path;
  controllers: readonly ControllerEntry[];
  /** Providers that only this group sees. They come before the app's. */
  providers?: readonly Provider[];
  /** Keeps a path under this group from falling to a route outside it. */
  sealed?: boolean;
}

/** What `route()` takes. */
export interface RouteOptions extends StepOptions {
  /** What the handler answers with, as in `@Returns`. */
  returns?: ResultType;
}

/** Made by `group()`. */
export interface GroupEntry {
  readonly kind: 'group';
  readonly options: GroupOptions;
  readonly position: SourcePosition;
}

/** Made by `route()`, and by what is built on it. */
export interface RouteEntry {
  readonly kind: 'route';
  readonly method: string;
  readonly path: RoutePath;
  readonly handler: (ctx: Context) => unknown;
  readonly options: RouteOptions;
  /** Whether every other route that matches comes first, even one with a less specific path. */
  readonly lowestRank?: boolean;
  /** Serves files, probes or docs, and so is no part of the app's API. */
  readonly auxiliary?: boolean;
  readonly position: SourcePosition;
}

/** Made by `scan()`. */
export interface ScanEntry {
  readonly kind: 'scan';
  readonly directory: string | URL;
  readonly position: SourcePosition;
}

/** Made by `mount()`. */
export interface MountEntry {
  readonly kind: 'mount';
  readonly path: Path;
  readonly handlers: readonly unknown[];
  readonly position: SourcePosition;
}

/** Stands for an entry that was given bad arguments, so that the boot can report it with all the rest. */
export interface FaultyEntry {
  readonly kind: 'faulty';
  /** Such as `serveStatic('/assets')`. */
  readonly where: string;
  readonly finding: { readonly code: string; readonly message: string; readonly fix: string };
  readonly position: SourcePosition;
}

/** What may stand in `controllers`. Lists are flattened. */
export type ControllerEntry =
  Class | GroupEntry | RouteEntry | ScanEntry | MountEntry | FaultyEntry | readonly ControllerEntry[];
