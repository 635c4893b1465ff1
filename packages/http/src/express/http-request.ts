import { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { parseUrlencoded, type Fields } from '../formats/urlencoded';
import { libraries } from '../libraries/on-demand';
import { addressChain, hostOf, protocolOf, subdomainsOf, withoutPort } from '../proxy/forwarded';
import { REQUEST_LINK, type RequestLink } from '../state/request-link';
import type { RequestAdditions } from './express-globals';
import type { HostApp } from './host-app';
import type { HttpResponse } from './http-response';
import { isFresh, negotiate, type Offers, type Ranges } from './negotiation';
import type { Route } from './route';

const QUERY = Symbol('tramline.query');

// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type
export interface HttpRequest extends RequestAdditions {}

/** node:http's request, with the API of Express 5's `req`. */
// `app.handler` gives this prototype to requests that other servers made, so no method may need the constructor.
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class HttpRequest extends IncomingMessage {
  /** The path and the query. A rewrite changes it. */
  declare url: string;
  /** The verb, in upper case. */
  declare method: string;
  /** The app's settings and locals, as middleware expects to find them. */
  declare app: HostApp;
  declare res: HttpResponse;
  /** The route that matched, set before the first middleware runs. */
  declare route: Route | undefined;
  /** Every parameter of the route's full path, decoded. */
  declare params: Record<string, string>;
  /** The part of the path that the route's groups, or a mount, matched. */
  declare baseUrl: string;
  /** The URL as it was sent, whatever has rewritten `url` since. */
  declare originalUrl: string;
  /** Parsed, and not validated. */
  declare body: unknown;
  /** Set by cookie-parser. */
  declare cookies?: Record<string, unknown>;
  /** Set by cookie-parser. A cookie with a bad signature is `false`. */
  declare signedCookies?: Record<string, unknown>;
  /** What `res.cookie` signs with. Set by cookie-parser. */
  declare secret?: string;
  /** Set by an `express.Router` while it has the request. */
  declare next?: (error?: unknown) => void;
  declare [REQUEST_LINK]: RequestLink | undefined;
  declare private [QUERY]: { readonly text: string; readonly fields: Fields } | undefined;

  /** Node passes only the socket. Bun and Deno pass more, which their own classes need. */
  constructor(...args: [socket: Socket]) {
    super(...args);
    // Every property is set here, so that all requests share one hidden class in V8, and user code never sees one
    // missing.
    this.res = undefined!;
    this.params = undefined!;
    this.route = undefined;
    this.baseUrl = '';
    this.originalUrl = '';
    this.body = undefined;
    this[REQUEST_LINK] = undefined;
    this[QUERY] = undefined;
  }

  /**
   * The fields of the query, which are flat unless the app has `query: 'extended'`. What is parsed or assigned stays
   * until the query string in `url` changes.
   */
  get query(): Fields {
    const text = queryStringOf(this.url);
    let cached = this[QUERY];
    if (cached?.text !== text) {
      const { maxFields, nestQuery } = this.app;
      const flat = parseUrlencoded(text, maxFields, 'query');
      cached = this[QUERY] = { text, fields: nestQuery ? (nestQuery(flat) as Fields) : flat };
    }
    return cached.fields;
  }

  set query(fields: object) {
    this[QUERY] = { text: queryStringOf(this.url), fields: fields as Fields };
  }

  /** `url` without its query. */
  get path(): string {
    return this.url.split('?', 1)[0]!;
  }

  /** `http` or `https`, or what a trusted proxy says in X-Forwarded-Proto. */
  get protocol(): string {
    return protocolOf(this);
  }

  get secure(): boolean {
    return this.protocol === 'https';
  }

  /** The Host header, with its port, or what a trusted proxy says in X-Forwarded-Host. */
  get host(): string | undefined {
    return hostOf(this);
  }

  /** `host` without its port. */
  get hostname(): string | undefined {
    const { host } = this;
    return host && withoutPort(host);
  }

  /** For `a.b.example.com`, `['b', 'a']`. */
  get subdomains(): string[] {
    return subdomainsOf(this);
  }

  /** The nearest address that is not a trusted proxy's. It may be undefined once the connection has closed. */
  get ip(): string | undefined {
    return addressChain(this).at(-1);
  }

  /** The part of X-Forwarded-For that can be believed, the client first. */
  get ips(): string[] {
    return addressChain(this).slice(1).reverse();
  }

  /** Whether the client's copy is the one that the response's ETag and Last-Modified describe. */
  get fresh(): boolean {
    return isFresh(this);
  }

  get stale(): boolean {
    return !this.fresh;
  }

  /** Whether X-Requested-With is `XMLHttpRequest`. */
  get xhr(): boolean {
    return this.get('x-requested-with')?.toLowerCase() === 'xmlhttprequest';
  }

  /** A header, named in any case. `Referer` and `Referrer` are one. */
  get(name: 'set-cookie'): string[] | undefined;
  get(name: string): string | undefined;
  get(name: string): string | string[] | undefined {
    if (typeof name !== 'string' || name === '') throw new TypeError('req.get() takes the name of a header.');
    const key = name.toLowerCase();
    const { headers } = this;
    return key === 'referer' || key === 'referrer' ? headers['referrer'] || headers.referer : headers[key];
  }

  /** The same as `get`. */
  header(name: 'set-cookie'): string[] | undefined;
  header(name: string): string | undefined;
  header(name: string): string | string[] | undefined {
    return this.get(name);
  }

  /** The best of these media types or extensions, or `false`. Given none, all that the client accepts. */
  accepts(): string[];
  accepts(...types: Offers): string | false;
  accepts(...types: Offers): string[] | string | false {
    return negotiate(this, 'types', types);
  }

  /** Like `accepts`, for Accept-Charset. */
  acceptsCharsets(): string[];
  acceptsCharsets(...charsets: Offers): string | false;
  acceptsCharsets(...charsets: Offers): string[] | string | false {
    return negotiate(this, 'charsets', charsets);
  }

  /** Like `accepts`, for Accept-Encoding. */
  acceptsEncodings(): string[];
  acceptsEncodings(...encodings: Offers): string | false;
  acceptsEncodings(...encodings: Offers): string[] | string | false {
    return negotiate(this, 'encodings', encodings);
  }

  /** Like `accepts`, for Accept-Language. */
  acceptsLanguages(): string[];
  acceptsLanguages(...languages: Offers): string | false;
  acceptsLanguages(...languages: Offers): string[] | string | false {
    return negotiate(this, 'languages', languages);
  }

  /** The first of these types that the body has, or `false`. It is `null` if there is no body. */
  is(...types: Offers): string | false | null {
    return libraries.typeIs()(this, types.flat());
  }

  /** The Range header, cut to `size`: -1 if it cannot be satisfied, and -2 if it is malformed. */
  range(size: number, options?: { combine?: boolean }): Ranges | -1 | -2 | undefined {
    const { range } = this.headers;
    return range ? libraries.rangeParser()(size, range, options) : undefined;
  }
}

/** Middleware for Express 5 defines `query` on the request itself, where it would not follow a new URL. */
export function dropStaleQuery(req: HttpRequest, earlierUrl: string): void {
  if (!Object.hasOwn(req, 'query') || queryStringOf(req.url) === queryStringOf(earlierUrl)) return;
  if (!Reflect.deleteProperty(req, 'query'))
    Reflect.set(req, 'query', Reflect.get(HttpRequest.prototype, 'query', req));
}

function queryStringOf(url: string): string {
  const mark = url.indexOf('?');
  return mark < 0 ? '' : url.slice(mark + 1);
}
