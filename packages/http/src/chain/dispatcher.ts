import type { Segment } from '../compile/pattern/segments';
import { dropStaleQuery, type HttpRequest } from '../message/http-request';
import type { HttpResponse } from '../message/http-response';
import { OWNER } from '../message/owner';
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
import type { Chain, Runtime, Stage } from './chain';
import { publishStart } from './diagnostics';
import { Exchange } from './exchange';

/** The chains of one table. */
export interface Chains {
  /** In the order of the plan's routes. */
  readonly routes: readonly Chain[];
  /** For 404, 405 and OPTIONS. */
  readonly unmatched: Chain;
  /** For a URL that cannot be read. It fails with `exchange.error`, and no middleware sees the URL. */
  readonly unreadable: Chain;
}

const begin: Stage = (exchange) => {
  exchange.dispatcher.aim(exchange, true);
  publishStart(exchange);
  exchange.chain.start(exchange);
};

/** Puts requests on the chains of one table. A request stays with its dispatcher, even if the app is updated. */
export class Dispatcher {
  readonly table: RouteTable;
  readonly runtime: Runtime;
  readonly #chains: Chains;

  constructor(table: RouteTable, chains: Chains, runtime: Runtime) {
    this.table = table;
    this.#chains = chains;
    this.runtime = runtime;
  }

  dispatch(req: HttpRequest, res: HttpResponse, host?: Exchange['host']): void {
    const exchange = new Exchange(req, res, this, this.#chains.unmatched);
    const { traffic } = this.runtime;
    req[OWNER] = exchange;
    req.originalUrl ||= req.url;
    if (host) {
      exchange.host = host;
      exchange.headersAreWatched = true;
    }
    if (traffic.closing) res.shouldKeepAlive = false;
    exchange.enter(begin);
    if (!exchange.isDone) traffic.watchLater(exchange);
  }

  /** Matches the request again, after its URL or verb has changed, and runs the new chain from its start. */
  match(exchange: Exchange): void {
    const { url } = exchange;
    exchange.journey.declined = undefined;
    this.aim(exchange, false);
    dropStaleQuery(exchange.req, url);
    exchange.chain.start(exchange);
  }

  /** Moves to another URL. These moves can form a loop, so they are counted. */
  forward(exchange: Exchange, url: string, cause: 'forward' | 'rewrite'): void {
    const { limits } = this.runtime.settings;
    const forwards = (exchange.journey.forwards ??= []);
    if (forwards.push(withoutQuery(exchange.url)) > limits.forwards) {
      const loop = [...forwards, withoutQuery(url)].join(' → ');
      throw new Error(`The request was forwarded more than ${limits.forwards} times: ${loop}`);
    }
    const prefix = cause === 'forward' ? this.table.prefixOf(exchange.url, exchange.path) : '';
    exchange.req.url = `${withoutQuery(url)}/`.startsWith(`${prefix}/`) ? url : prefix + url;
    this.match(exchange);
  }

  /** Moves to the next route that matches the same URL. */
  nextRoute(exchange: Exchange, leavesController = false): void {
    const { plan } = exchange.chain;
    const declined = (exchange.journey.declined ??= []);
    if (plan) declined.push(leavesController ? plan.owner : plan.endpoint);
    let entry = plan && this.table.find(exchange.method, exchange.path, exchange.rank);
    while (entry && (declined.includes(entry.plan.endpoint) || declined.includes(entry.plan.owner))) {
      entry = this.table.find(exchange.method, exchange.path, entry.rank);
    }
    exchange.req.url = exchange.url;
    this.#board(exchange, entry);
    exchange.chain.start(exchange);
  }

  /** The segments of the pattern that the request matched. */
  segmentsOf(exchange: Exchange): readonly Segment[] {
    return this.table.entries[exchange.rank]!.segments;
  }

  /** Chooses the chain for the request's URL and verb. */
  aim(exchange: Exchange, isFromWire: boolean): void {
    const { req } = exchange;
    try {
      let path = plainPath(req.url);
      if (path === undefined) {
        req.url = normalizeUrl(isFromWire ? escapeRawBytes(req.url) : req.url);
        path = decodePath(req.url);
      }
      exchange.url = req.url;
      exchange.path = path;
      exchange.method = isFromWire ? req.method : (req.method = req.method.toUpperCase());
      this.#board(exchange, this.table.find(exchange.method, path));
    } catch (error) {
      this.#board(exchange, undefined, this.#chains.unreadable);
      exchange.error = error;
    }
  }

  #board(exchange: Exchange, entry: Entry | undefined, fallback = this.#chains.unmatched): void {
    const { req } = exchange;
    const previous = exchange.chain;
    const chain = entry ? this.#chains.routes[entry.routeIndex]! : fallback;
    const base = entry && entry.baseLength > 0 ? leadingSegments(exchange.url, entry.baseLength) : '';
    req.params = exchange.matchedParams = entry ? this.table.paramsOf(entry, exchange.method, exchange.path) : {};
    req.route = chain.route;
    req.baseUrl = exchange.host ? exchange.host.baseUrl + base : base;
    exchange.chain = chain;
    exchange.rank = entry ? entry.rank : -1;
    if (chain.hasFinalizers) exchange.headersAreWatched = true;
    if (chain.hasFinalizers || (previous !== chain && exchange.hasEnding))
      exchange.ending.changeRoute(chain.finalizers);
  }
}
