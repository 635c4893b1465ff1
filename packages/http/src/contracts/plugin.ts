import type { Class, Provider, SourcePosition } from '@tramline/core';
import type { MetadataKey } from '../express/route';
import type { ControllerEntry, MountEntry } from './entries';
import type { MiddlewareStep, StepOptions } from './steps';

/** One use of a `createMetadata` decorator on a provider or a controller. */
export interface MarkerUse<Value = unknown> {
  /** The class that is provided, which may have inherited the decorator. */
  readonly class: Class;
  /** Undefined where the decorator stands on the class. */
  readonly method: string | symbol | undefined;
  readonly value: Value;
}

/** A mistake that a plugin has found. */
export interface PluginProblem {
  /** A stable name for the kind of mistake, such as `UNKNOWN_EVENT`. */
  readonly code: string;
  readonly message: string;
  readonly fix: string;
  /** A use that `find` gave, whose decorator is the place, or the name of an option. Default: the plugin. */
  readonly where?: MarkerUse | string;
}

/** What a plugin's `check` is given. */
export interface PluginCheck {
  /** As `Discovery.find`. */
  find<Value>(marker: MetadataKey<Value>): MarkerUse<Value>[];
  /** Stops the boot, with this problem listed beside the framework's own. */
  problem(problem: PluginProblem): void;
  /** Logs it, and lets the boot go on. */
  warning(problem: PluginProblem): void;
  /** Reports the problems that `Validator.compile(type)` would throw later, so that `tramline check` finds them too. */
  checkType(type: object): void;
  /** Adds a row to what `tramline routes` shows under this heading, such as `Jobs`. */
  list(heading: string, columns: readonly string[]): void;
}

/** What `plugin()` takes. Its steps are app-level, and run before the app's own. */
export interface PluginOptions extends Omit<StepOptions, 'middleware' | 'skip' | 'meta'> {
  /** No two plugins of an app may have the same one. */
  name: string;
  /** Seen everywhere. The app's `providers` and `overrides` replace them. */
  providers?: readonly Provider[];
  controllers?: readonly ControllerEntry[];
  /** The plugins that this one needs. They come before it. */
  plugins?: readonly Plugin[];
  middleware?: readonly (MiddlewareStep | MountEntry)[];
  /** Runs before any provider is made, and so also for `tramline check`. It may be async. */
  check?(boot: PluginCheck): unknown;
}

/** Made by `plugin()`. */
export interface Plugin {
  readonly kind: 'plugin';
  readonly options: PluginOptions;
  readonly position: SourcePosition;
}
