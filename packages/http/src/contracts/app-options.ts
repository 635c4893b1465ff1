import type { Provider } from '@tramline/core';
import type { ServerOptions } from 'node:https';
import type { TrustProxy, ViewOptions } from '../express/host-app';
import type { AppTypes } from '../types/app-types';
import type { TypeTable } from '../types/type-table';
import type { ControllerEntry, MountEntry } from './entries';
import type { Logger } from './logger';
import type { Plugin } from './plugin';
import type { MiddlewareStep, StepOptions } from './steps';

/** A kind of body that `@Body` can take. */
export type BodyKind = 'json' | 'form' | 'multipart' | 'text';

/** How much a request may take. Sizes are in bytes. */
export interface Limits {
  /** Of a body, after decompression. Default 1 MiB; past it, 413. */
  body: number;
  /** Of nesting in JSON, a query or a form. Default 64; past it, 400. */
  depth: number;
  /** In a query or a form. Default 1,000; past it, 400. */
  fields: number;
  /** Of one uploaded file. Default 10 MiB; past it, 413. */
  fileSize: number;
  /** In one request. Default 10; past it, 413. */
  files: number;
  /** To receive the headers. Default 20 s; past it, 408. */
  headersMs: number;
  /** To receive the whole request. Default 300 s; past it, 408. */
  requestMs: number;
  /** Until the answer starts, less the time that the body takes to arrive. Default 60 s; past it, 503. */
  handlerMs: number;
  /** For a client to take more of a response that is waiting for it. Default Infinity; past it, the connection is cut. */
  sendMs?: number;
  /** For an idle connection to be used again. Default 72 s. */
  keepAliveMs: number;
  /** Of one request from route to route. Default 10; past it, 500. */
  forwards: number;
}

/** How `close()` goes. */
export interface ShutdownOptions {
  /** How long to go on accepting once readiness is off, so that a load balancer can notice. Default 0. */
  delayMs: number;
  /** How long requests under way may take to finish. Default 10 s. */
  drainMs: number;
  /** Closes the app on SIGTERM and SIGINT. Default false. */
  signals: boolean;
}

/** What `createApp` and `defineApp` take. */
export interface AppOptions extends Omit<StepOptions, 'middleware' | 'skip' | 'meta'> {
  /** Controller classes, `group()`, `route()`, `scan()`, `mount()`, `serveStatic()` and `health()`. */
  controllers?: readonly ControllerEntry[];
  /** From tramline.gen.ts. With it, the TypeScript types decide what is injected, accepted, sent and documented. */
  types?: AppTypes;
  /** Put before every route and mount. */
  prefix?: string;
  /** Runs before the body is read, and also for 404, 405 and OPTIONS. */
  middleware?: readonly (MiddlewareStep | MountEntry)[];
  /** Bundles of providers, controllers and steps, made by `plugin()`. Their steps run first, in this order. */
  plugins?: readonly Plugin[];
  providers?: readonly Provider[];
  /** Replaces providers, controllers and step classes. For tests. */
  overrides?: readonly Provider[];
  /** Default true. */
  caseSensitive?: boolean;
  /** Whether `/a/` differs from `/a`. Default false. */
  strictSlash?: boolean;
  /** Which peers' forwarded headers count, in any of Express's forms. Default false. */
  trustProxy?: TrustProxy;
  /** `extended` reads brackets in `req.query` as nested values, as Express's setting of that name does. Default `simple`. */
  query?: 'simple' | 'extended';
  /** The kinds of body that `@Body` takes. Default: only JSON. */
  body?: { accept?: readonly BodyKind[] };
  /** What becomes of fields that a DTO does not have. Default: stripped. */
  validation?: { unknown?: 'strip' | 'reject' };
  views?: ViewOptions;
  limits?: Partial<Limits>;
  shutdown?: Partial<ShutdownOptions>;
  /** Adds ETags to results, and answers 304 where they match. Default false. */
  etag?: boolean;
  /** Serves HTTPS with these options of node:https. */
  https?: ServerOptions;
  /** False turns off every use of node:http's private names, at some cost in speed. Default true. */
  nodeShortcuts?: boolean;
  /** Default: the console. */
  logger?: Logger | false;
}

/** The options that shape routes and requests, checked and with their defaults. */
export interface Settings {
  readonly prefix: string;
  readonly caseSensitive: boolean;
  readonly strictSlash: boolean;
  readonly accept: readonly BodyKind[];
  readonly unknownFields: 'strip' | 'reject';
  readonly limits: Readonly<Required<Limits>>;
  readonly shutdown: Readonly<ShutdownOptions>;
  readonly etag: boolean;
  readonly nodeShortcuts: boolean;
  readonly types: TypeTable | undefined;
}
