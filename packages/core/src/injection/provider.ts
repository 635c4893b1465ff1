import type { Class } from '../metadata/class';
import type { InjectionToken } from './token';

/** How many instances a provider has: one for the app, one for each place that injects it, or one a request. */
export type Scope = 'singleton' | 'transient' | 'request';

export const SCOPES: readonly Scope[] = ['singleton', 'transient', 'request'];

/**
 * An entry of `providers` or `overrides`: a class, or a token with the way to make its value. With `multi`, the token
 * gives a list of the values of all its providers, in the order that they were provided.
 */
export type Provider =
  | Class
  | { provide: InjectionToken; useValue: unknown; multi?: boolean }
  | { provide: InjectionToken; useClass: Class; scope?: Scope; multi?: boolean }
  | { provide: InjectionToken; useExisting: InjectionToken; multi?: boolean }
  | {
      provide: InjectionToken;
      /** Receives the values of `inject`, in order. It may be async. */
      useFactory(...dependencies: unknown[]): unknown;
      inject?: readonly InjectionToken[];
      scope?: Scope;
      multi?: boolean;
    };

/** A provider with work to do before it is used. Its dependencies have started by then. */
export interface OnStart {
  onStart(): unknown;
}

/** A provider with something to release. It stops before its dependencies do. */
export interface OnStop {
  onStop(): unknown;
}
