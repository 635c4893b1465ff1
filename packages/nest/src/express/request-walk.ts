import type { HttpRequest, HttpResponse } from '@tramline/http';
import { hasBody } from '../middleware/body-parsers';
import { runHandler, type Next } from './handler';
import type { PathMatch } from './path-matcher';
import type { Layer, Router } from './router';
import { verbOf } from './route';
import { originOf, pathnameOf } from './url';

/** After this many layers on one stack, the walk goes on from a new one. */
const MAX_DEPTH = 100;

/** Takes one request through a router's layers, by Express's rules. */
export class RequestWalk {
  readonly #router: Router;
  readonly #req: HttpRequest;
  readonly #res: HttpResponse;
  readonly #done: Next;
  readonly #baseUrl: string;
  #url: string | undefined = undefined;
  #path: string | undefined = undefined;
  #candidates: readonly Layer[] = [];
  #cursor = 0;
  #position = -1;
  #depth = 0;
  /** What a middleware's own path has taken off the URL, and whether a slash was put in its place. */
  #removed = '';
  #hasAddedSlash = false;
  #seenParameters: Map<string, unknown> | undefined = undefined;

  constructor(router: Router, req: HttpRequest, res: HttpResponse, done: Next) {
    this.#router = router;
    this.#req = req;
    this.#res = res;
    this.#done = done;
    this.#baseUrl = req.baseUrl ||= '';
    req.next = this.next;
  }

  readonly next: Next = (signal) => {
    if (this.#removed !== '') this.#restoreUrl();
    if (signal === 'router') return this.#done();
    if (++this.#depth % MAX_DEPTH === 0) return void setImmediate(this.next, signal);
    const req = this.#req;
    if (req.url !== this.#url) this.#readUrl();

    let error = signal === 'route' ? undefined : signal;
    while (this.#cursor < this.#candidates.length) {
      const layer = this.#candidates[this.#cursor++]!;
      if (layer.position <= this.#position) continue;
      this.#position = layer.position;
      if (layer.needsBody && !hasBody(req)) continue;
      let match: PathMatch | false = false;
      try {
        match = layer.match(this.#path!);
      } catch (thrown) {
        error ||= thrown;
      }
      if (!match || (layer.route && (error || !layer.route.handles(verbOf(req))))) continue;
      req.params = match.params as HttpRequest['params'];
      if (layer.route) req.route = layer.route as never;
      const hasCallbacks = req.app.paramCallbacks?.length > 0;
      return hasCallbacks ? this.#runParamCallbacks(layer, match, error) : this.#enter(layer, match, error);
    }
    this.#done(error);
  };

  #readUrl(): void {
    this.#url = this.#req.url;
    this.#path = pathnameOf(this.#url);
    this.#candidates = this.#path === undefined ? [] : this.#router.candidatesFor(this.#path);
    this.#cursor = 0;
  }

  #enter({ route, handle }: Layer, { path: prefix }: PathMatch, error: unknown): void {
    const req = this.#req;
    if (route) return route.dispatch(verbOf(req), req, this.#res, this.next);
    if (prefix !== '') {
      const path = this.#path!;
      // A RegExp may match anywhere, and end inside a segment.
      if (!path.startsWith(prefix) || (path[prefix.length] ?? '/') !== '/') return this.next(error);
      this.#removePrefix(prefix);
    }
    runHandler(handle, error, req, this.#res, this.next);
  }

  #removePrefix(prefix: string): void {
    const req = this.#req;
    const origin = originOf(req.url);
    const rest = req.url.slice(origin.length + prefix.length);
    this.#removed = prefix;
    this.#hasAddedSlash = origin === '' && !rest.startsWith('/');
    req.url = this.#hasAddedSlash ? `/${rest}` : origin + rest;
    req.baseUrl = this.#baseUrl + (prefix.endsWith('/') ? prefix.slice(0, -1) : prefix);
  }

  /** The middleware may have rewritten the rest of the URL, which is kept. */
  #restoreUrl(): void {
    const req = this.#req;
    const origin = originOf(this.#url!);
    let rest = req.url.slice(origin.length);
    if (this.#hasAddedSlash && (this.#removed.endsWith('/') ? /^\// : /^\/($|\?)/).test(rest)) rest = rest.slice(1);
    req.url = origin + this.#removed + rest;
    req.baseUrl = this.#baseUrl;
    this.#removed = '';
  }

  /** What `app.param()` has added runs once for each value of its parameter. */
  #runParamCallbacks(layer: Layer, match: PathMatch, error: unknown): void {
    const req = this.#req;
    const seen = (this.#seenParameters ??= new Map());
    const due = Object.entries(req.params).flatMap(([name, value]) => {
      const isNew = seen.get(name) !== value;
      seen.set(name, value);
      return isNew ? req.app.paramCallbacks.filter((each) => each.name === name) : [];
    });
    const step: Next = (signal) => {
      const each = due.shift();
      if (signal) this.next(error || signal);
      else if (!each) this.#enter(layer, match, error);
      else {
        const call = (): unknown => each.callback(req, this.#res, step, req.params[each.name]!, each.name);
        runHandler(call, undefined, req, this.#res, step);
      }
    };
    step();
  }
}
