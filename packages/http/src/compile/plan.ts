import type { AbstractClass, Class, Injector, Place, ProviderNode } from '@tramline/core';
import type { BodyKind, Settings } from '../contracts/app-options';
import type { Context } from '../contracts/context';
import type { PluginOptions } from '../contracts/plugin';
import type { Route } from '../express/route';
import type { ParameterPlan } from './input/parameter-plan';
import type { ValuePlan } from './input/value-plan';
import type { ResultPlan } from './output/result-plan';
import type { Segment } from './pattern/segments';

/** One step of a chain. */
export interface StepPlan {
  readonly name: string;
  /** Where it was named: `app`, `plugin events`, `group /admin`, `class Users`, `method Users.list`, `route`. */
  readonly level: string;
  /** The function, class or mount that the user wrote. It is the step's identity. */
  readonly source: object;
  /** The provider, if the step is a class. */
  readonly provider?: ProviderNode;
}

export interface MountPlan {
  readonly prefixes: readonly (readonly Segment[])[];
  readonly handlers: readonly StepPlan[];
}

export interface MiddlewarePlan extends StepPlan {
  readonly mount?: MountPlan;
}

export interface ResolverPlan extends StepPlan {
  readonly parameter: string;
  /** The type that the parameter's text is converted to, if one was given. */
  readonly value: ValuePlan | undefined;
  /** The providers of the pipes in `value`. */
  readonly providers: ReadonlyMap<Class, ProviderNode> | undefined;
}

export interface FilterPlan extends StepPlan {
  /** The error classes that it takes; none means any error. */
  readonly catches: readonly AbstractClass[];
  /** How far in its level is. Filters of one level compete by error class. */
  readonly depth: number;
}

/** The steps of a route, each list in the order of running. */
export interface ChainPlan {
  readonly appMiddleware: readonly MiddlewarePlan[];
  readonly middleware: readonly MiddlewarePlan[];
  readonly guards: readonly StepPlan[];
  readonly resolvers: readonly ResolverPlan[];
  readonly interceptors: readonly StepPlan[];
  readonly filters: readonly FilterPlan[];
  readonly finalizers: readonly StepPlan[];
  /** Serves `ctx.resolve()`. */
  readonly injector: Injector;
}

/** What answers at the end of a chain. */
export type EndpointPlan =
  | {
      readonly kind: 'method';
      /** Undefined only in a plan whose boot has problems. */
      readonly controller: ProviderNode | undefined;
      readonly method: string | symbol;
      /** One for each parameter of the method, in order. */
      readonly parameters: readonly ParameterPlan[];
    }
  | { readonly kind: 'function'; readonly handler: (ctx: Context) => unknown }
  | { readonly kind: 'mount'; readonly handlers: readonly StepPlan[] };

/** How a route treats the request's body. */
export interface BodyPlan {
  /** False leaves the stream alone. */
  readonly parse: boolean;
  /** The kinds that `@Body` takes. */
  readonly accept: readonly BodyKind[];
  readonly limit: number;
  /** Whether the bytes are kept, for `@RawBody`. */
  readonly raw: boolean;
}

/** One way to spell a route's path: a pattern has one for each choice of its optional parts. */
export interface PathVariant {
  readonly segments: readonly Segment[];
  /** How many of the segments come from the prefix and the groups, and so make `req.baseUrl`. */
  readonly baseLength: number;
}

/** The path of a sealed group. */
export interface SealedGroupPlan {
  readonly path: string;
  readonly prefixes: readonly (readonly Segment[])[];
}

/** All that is known about one verb and pattern. */
export interface RoutePlan extends ChainPlan {
  /** The face that users see. */
  readonly route: Route;
  readonly place: Place;
  readonly variants: readonly PathVariant[];
  /** Every parameter of the full path, those of optional parts too. */
  readonly parameterNames: readonly string[];
  readonly endpoint: EndpointPlan;
  readonly result: ResultPlan | undefined;
  /** What `next('router')` leaves: the controller class, or the entry of a route without one. */
  readonly declaredBy: Class | object;
  /** The sealed groups around it. */
  readonly sealedGroups: readonly SealedGroupPlan[];
  readonly conditions: readonly ((ctx: Context) => unknown)[];
  readonly priority: number;
  readonly lowestRank: boolean;
  /** Serves files, probes or docs, and so is no part of the app's API. */
  readonly auxiliary: boolean;
  readonly body: BodyPlan;
  /** From `@HttpCode`. */
  readonly status: number | undefined;
  /** From `@Header`. */
  readonly headers: readonly (readonly [name: string, value: string | readonly string[]])[];
  readonly timeoutMs: number;
  /** What `route.meta()` reads. */
  readonly meta: ReadonlyMap<unknown, unknown>;
}

/** A plugin whose options have been checked. */
export interface PluginPlan {
  readonly name: string;
  /** Its `where`, such as `plugin events`, is also the level of its steps. */
  readonly place: Place;
  readonly options: Partial<PluginOptions>;
}

/** A whole app as plain data: the single source for dispatch, `app.routes()`, the CLI and OpenAPI. */
export interface AppPlan {
  readonly settings: Settings;
  readonly routes: readonly RoutePlan[];
  readonly plugins: readonly PluginPlan[];
  /** The methods of controllers that have only `createMetadata` decorators, and so are no routes. */
  readonly markedMethods: readonly Place[];
  readonly sealedGroups: readonly SealedGroupPlan[];
  /** The spellings of the app's prefix. */
  readonly prefixes: readonly (readonly Segment[])[];
  /** The app's own steps, for requests that match no route. */
  readonly unmatched: ChainPlan;
}
