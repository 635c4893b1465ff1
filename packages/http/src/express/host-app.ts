import { resolveFolders } from '../files/folders';
import type { Fields } from '../formats/urlencoded';
import { libraries } from '../libraries/on-demand';
import { compileTrust, type TrustProxy } from '../proxy/trust-proxy';
import { extensionOf, loadEngines, type ViewEngine, type ViewOptions } from '../views/view-options';
import { Views, type RenderCallback } from '../views/views';
import type { Locals } from './express-globals';
import type { HttpRequest } from './http-request';
import type { HttpResponse } from './http-response';

export { trustProxyFault, type TrustProxy } from '../proxy/trust-proxy';
export { viewsFault, type ViewEngine, type ViewOptions } from '../views/view-options';

/** Makes the ETag of a body that `res.send` is given. */
export type EtagFunction = (body: Buffer) => string | undefined;

/** What Express's `app.param` takes. */
export type ParamCallback = (
  req: HttpRequest,
  res: HttpResponse,
  next: (error?: unknown) => void,
  value: string,
  name: string,
) => unknown;

/** The app's options that `req` and `res` depend on, already checked. */
export interface HostOptions {
  readonly trustProxy?: TrustProxy;
  readonly views?: ViewOptions;
  readonly etag?: boolean;
  readonly caseSensitive?: boolean;
  readonly strictSlash?: boolean;
  readonly maxFields: number;
  /** For an extended query: makes nested values of the flat fields. */
  readonly nestQuery?: (fields: Fields) => object;
}

/** `req.app` and `res.app`: the part of an Express app that middleware and view engines read. It has no routes. */
export class HostApp {
  /** Under Express's names, such as `trust proxy` and `views`. */
  readonly settings: Record<string, unknown> = Object.create(null);
  /** Values that every view sees. */
  readonly locals: Locals = Object.create(null);
  readonly mountpath = '/';
  /** The most fields that a query may have. */
  readonly maxFields: number;
  readonly nestQuery: HostOptions['nestQuery'];
  readonly views: Views;
  readonly paramCallbacks: { readonly name: string; readonly callback: ParamCallback }[] = [];

  constructor(options: HostOptions) {
    const {
      trustProxy = false,
      views,
      etag,
      caseSensitive = true,
      strictSlash = false,
      maxFields,
      nestQuery,
    } = options;
    const env = process.env['NODE_ENV'] || 'development';
    this.maxFields = maxFields;
    this.nestQuery = nestQuery;
    this.views = new Views(this, views ? loadEngines(views) : new Map());
    this.locals['settings'] = this.settings;
    this.set('env', env)
      .set('etag', etag ? 'weak' : false)
      .set('trust proxy', trustProxy)
      .set('case sensitive routing', caseSensitive)
      .set('strict routing', strictSlash)
      .set('query parser', nestQuery ? 'extended' : 'simple')
      .set('subdomain offset', 2)
      .set('jsonp callback name', 'callback')
      .set('view cache', env === 'production');
    if (views) {
      const roots = resolveFolders(views.root);
      // Some engines cannot take a list.
      this.set('views', roots.length === 1 ? roots[0] : roots).set('view engine', views.engine);
    }
  }

  /** The value of a setting. */
  get(setting: string): unknown {
    return this.settings[setting];
  }

  /**
   * Changes a setting for all requests. The routing settings and `query parser` are only for reading: setting them has
   * no effect.
   */
  set(setting: string, value: unknown): this {
    if (setting === 'trust proxy') this.settings['trust proxy fn'] = compileTrust((value ?? false) as TrustProxy);
    if (setting === 'etag') this.settings['etag fn'] = compileEtag(value);
    this.settings[setting] = value;
    return this;
  }

  enable(setting: string): this {
    return this.set(setting, true);
  }

  disable(setting: string): this {
    return this.set(setting, false);
  }

  enabled(setting: string): boolean {
    return Boolean(this.settings[setting]);
  }

  disabled(setting: string): boolean {
    return !this.settings[setting];
  }

  /** Runs `callback` after the app's middleware, on each route that has a path parameter of that name. */
  param(names: string | readonly string[], callback: ParamCallback): this {
    if (typeof callback !== 'function') throw new TypeError('app.param() takes a name and a function.');
    for (const name of [names].flat()) this.paramCallbacks.push({ name, callback });
    return this;
  }

  /** Sets the view engine for an extension. */
  engine(extension: string, engine: ViewEngine): this {
    this.views.engines.set(extensionOf(extension), engine);
    return this;
  }

  /** Renders a view without sending it, such as for an email. It sees the app's locals, but no request's. */
  render(name: string, callback: RenderCallback): void;
  render(name: string, data: object | undefined, callback: RenderCallback): void;
  render(name: string, data: object | undefined, callback?: RenderCallback): void {
    if (typeof data === 'function') return this.render(name, undefined, data as RenderCallback);
    if (typeof callback !== 'function') throw new TypeError('app.render() needs a callback.');
    this.views
      .render([name], data)
      .then((html) => callback(null, html), callback)
      // There is no request to fail, and a rejection would end the process.
      .catch((error: unknown) => process.emitWarning(`The callback of app.render() failed: ${String(error)}`));
  }
}

function compileEtag(value: unknown): EtagFunction | undefined {
  if (typeof value === 'function') return value as EtagFunction;
  if (value === false) return undefined;
  if (value === true || value === 'weak' || value === 'strong') {
    return (body) => libraries.etag()(body, { weak: value !== 'strong' });
  }
  throw new TypeError("The etag setting is true, false, 'weak', 'strong' or a function.");
}
