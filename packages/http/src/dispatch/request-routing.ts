import type { BoundStep } from '../chain/bound-step';
import type { Chain, Chains } from '../chain/chain';
import type { ActiveRequest, Routing } from '../chain/stage';
import type { Segment } from '../compile/pattern/segments';
import type { RoutePlan } from '../compile/plan';
import { dropStaleQuery } from '../express/http-request';
import {
  decodePath,
  escapeRawBytes,
  leadingSegments,
  normalizeUrl,
  plainPath,
  withoutQuery,
} from '../routing/request-path';
import type { RouteTable } from '../routing/route-table';
import type { Entry } from '../routing/tree-nodes';
import { publishStart } from './diagnostics';
import { RouteHistory } from './route-history';

/** A route table, and the chain of each of its routes. */
export interface RoutingTarget {
  readonly table: RouteTable;
  readonly chains: Chains;
}

/** The app that this one runs in: the path that it is mounted at, and the way to pass on what matches no route. */
export interface Host {
  readonly baseUrl: string;
  readonly passOn: (() => void) | undefined;
  /** Whether none of the host's code has seen the response. */
  readonly isUntouched?: boolean;
}

type RoutedRequest = ActiveRequest & { onRouteChange(): void };

/** Finds the chain for one request, and finds another whenever a step moves the request. */
export class RequestRouting implements Routing {
  chain: Chain;
  url = '';
  method = '';
  path = '';
  isPassedOn = false;

  readonly #request: RoutedRequest;
  readonly #target: RoutingTarget;
  readonly #host: Host | undefined;
  #rank = -1;
  #params: Record<string, string> | undefined = undefined;
  #history: RouteHistory | undefined = undefined;

  constructor(request: RoutedRequest, target: RoutingTarget, host: Host | undefined) {
    this.#request = request;
    this.#target = target;
    this.#host = host;
    this.chain = target.chains.unmatched;
  }

  get table(): RouteTable {
    return this.#target.table;
  }

  get plan(): RoutePlan | undefined {
    return this.chain.plan;
  }

  get segments(): readonly Segment[] {
    return this.table.entries[this.#rank]!.segments;
  }

  get isRewritten(): boolean {
    const { req } = this.#request;
    return req.url !== this.url || req.method !== this.method;
  }

  get hostBaseUrl(): string | undefined {
    return this.#host?.baseUrl;
  }

  /** The finalizers that were kept from earlier routes, and then those of the current route. */
  get finalizers(): readonly BoundStep[] {
    return this.#history?.withKeptFinalizers(this.chain.finalizers) ?? this.chain.finalizers;
  }

  /** Finds the route, and runs the first stage of its chain. */
  start(): void {
    this.#match('as sent');
    publishStart(this.#request);
    this.chain.start(this.#request);
  }

  claimRun(middleware: object, base?: string): boolean {
    return this.#past.claimRun(middleware, base);
  }

  restoreParams(): void {
    const { req } = this.#request;
    if (req.params !== this.#params) req.params = this.#params = { ...this.#params, ...req.params };
  }

  keepFinalizers(): void {
    if (this.chain.hasFinalizers) this.#past.keepFinalizers(this.chain.finalizers);
  }

  rematch(): void {
    const { url } = this;
    this.#history?.forgetDeclined();
    this.#match('changed');
    dropStaleQuery(this.#request.req, url);
    this.chain.start(this.#request);
  }

  forward(url: string, cause: 'forward' | 'rewrite'): void {
    const { req, settings } = this.#request;
    this.#past.countForward(withoutQuery(this.url), withoutQuery(url), settings.limits.forwards);
    const prefix = cause === 'forward' ? this.table.prefixOf(this.url, this.path) : '';
    req.url = `${withoutQuery(url)}/`.startsWith(`${prefix}/`) ? url : prefix + url;
    this.rematch();
  }

  nextRoute(leavesController = false): void {
    const { plan, table, method, path } = this;
    if (plan) this.#past.decline(leavesController ? plan.declaredBy : plan.endpoint);
    let entry = plan && table.find(method, path, this.#rank);
    while (entry && this.#past.hasDeclined(entry.plan)) entry = table.find(method, path, entry.rank);
    this.#request.req.url = this.url;
    this.#useRoute(entry);
    this.chain.start(this.#request);
  }

  passOn(): boolean {
    if (!this.#host?.passOn || this.table.isSealed(this.path)) return false;
    this.isPassedOn = true;
    // Our deadline does not apply to the time that the host app takes.
    this.chain = { ...this.chain, timeoutMs: Infinity };
    this.#request.onRouteChange();
    this.#host.passOn();
    return true;
  }

  get #past(): RouteHistory {
    return (this.#history ??= new RouteHistory());
  }

  /** Chooses the chain for `req.url` and `req.method`. */
  #match(target: 'as sent' | 'changed'): void {
    const isAsSent = target === 'as sent';
    const { req } = this.#request;
    try {
      let path = plainPath(req.url);
      if (path === undefined) {
        req.url = normalizeUrl(isAsSent ? escapeRawBytes(req.url) : req.url);
        path = decodePath(req.url);
      }
      this.url = req.url;
      this.path = path;
      this.method = isAsSent ? req.method : (req.method = req.method.toUpperCase());
      this.#useRoute(this.table.find(this.method, path));
    } catch (error) {
      // No middleware sees a URL that cannot be read. Only the app's filters and finalizers do.
      this.#useRoute(undefined, { ...this.#target.chains.unmatched, start: (request) => request.fail(error) });
    }
  }

  #useRoute(entry: Entry | undefined, fallback = this.#target.chains.unmatched): void {
    const { req } = this.#request;
    const chain = entry ? this.#target.chains.routes[entry.routeIndex]! : fallback;
    const base = entry && entry.baseLength > 0 ? leadingSegments(this.url, entry.baseLength) : '';
    req.params = this.#params = entry ? this.table.paramsOf(entry, this.method, this.path) : {};
    req.route = chain.route;
    req.baseUrl = this.#host ? this.#host.baseUrl + base : base;
    this.chain = chain;
    this.#rank = entry ? entry.rank : -1;
    this.#request.onRouteChange();
  }
}
