import type { Host, HttpRequest, HttpResponse } from '@tramline/http';
import { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { resolve } from 'node:path';
import { sendAllowed, sendFinalResponse } from './final-response';
import { handlersIn, type ErrorHandler, type Handler, type Next } from './handler';
import { followExpress, queryParserOf } from './messages';
import type { Path } from './path-matcher';
import { RequestWalk } from './request-walk';
import { VERBS, type Route } from './route';
import { Router } from './router';
import { pathnameOf } from './url';
import { loadEngine, renderView, View, type RenderCallback, type ViewEngine } from './views';
import { weakEtag } from './weak-etag';

/** An `express()` app that is given to `use`. */
interface SubApp extends EventEmitter {
  handle: Handler;
  set: unknown;
}

/** What Nest and its packages use of an Express app. It is `getInstance()` and `req.app`. */
export class Application extends EventEmitter {
  readonly router = new Router();
  readonly engines: Record<string, ViewEngine> = Object.create(null);
  readonly cache: Record<string, View> = Object.create(null);
  readonly request: HttpRequest;
  readonly response: HttpResponse;
  /** Runs before the first layer. */
  requestHook: Handler | undefined = undefined;
  /** May take a request past the layers, and then gives true. It calls `walk` to hand the request back. */
  shortcut: ((req: HttpRequest, res: HttpResponse, done: Next | undefined) => boolean) | undefined = undefined;
  /** The verbs that routes outside the router have for a URL. */
  otherMethods: (url: string) => string[] = () => [];
  readonly hostApp: Host['app'];

  declare readonly settings: Record<string, unknown>;
  declare readonly locals: object;

  /** Like Express's, the app is a function that another server can call. */
  static create(host: Host): Application {
    const app = ((req, res, next) => app.handle(req, res, next)) as Handler & Application;
    Object.setPrototypeOf(app, Application.prototype);
    // Tramline's `req` and `res` read the members of the host's app from `req.app`.
    Object.assign(app, host.app, new Application(host));
    host.request.app = host.response.app = app as never;
    followExpress(host);
    const { views = resolve('views'), 'query parser': queryParser } = app.settings;
    return app
      .enable('x-powered-by')
      .set('etag', 'weak')
      .set('view', View)
      .set('views', views)
      .set('query parser', queryParser);
  }

  private constructor({ app, request, response }: Host) {
    super();
    this.hostApp = app;
    this.request = request;
    this.response = response;
  }

  /** Takes a request that another server has made, as on AWS Lambda, or that this app's own has. */
  handle(message: IncomingMessage, response: ServerResponse, done?: Next): void {
    const req = message as HttpRequest;
    const res = response as HttpResponse;
    if (Object.getPrototypeOf(req) !== this.request) {
      Object.setPrototypeOf(req, this.request);
      Object.setPrototypeOf(res, this.response);
      Object.assign(res, { req });
      req.res = res;
    }
    req.originalUrl ||= req.url;
    if (this.requestHook || !this.shortcut?.(req, res, done)) this.walk(req, res, done);
  }

  /** With `failure`, the request meets only the layers that take errors. */
  walk(req: HttpRequest, res: HttpResponse, done: Next | undefined, failure?: unknown): void {
    if (this.settings['x-powered-by']) res.setHeader('X-Powered-By', 'Express');
    const { next } = new RequestWalk(this.router, req, res, (error) => {
      const allowed = !error && req.method === 'OPTIONS' && !res.headersSent ? this.methodsFor(req.url) : [];
      if (allowed.length > 0) sendAllowed(res, allowed);
      else if (done) done(error);
      else sendFinalResponse(error, req, res);
    });
    if (this.requestHook) this.requestHook(req, res, next);
    else next(failure);
  }

  methodsFor(url: string): string[] {
    const path = pathnameOf(url);
    if (path === undefined) return [];
    const routes = this.router
      .candidatesFor(path)
      .flatMap(({ route, match }) => (route && !route.handles('options') && match(path) ? [route] : []));
    const own = VERBS.filter((verb) => routes.some((route) => route.handles(verb))).map((verb) => verb.toUpperCase());
    return [...new Set([...own, ...this.otherMethods(url)])];
  }

  use(...args: unknown[]): this {
    const hasPath = typeof [args[0]].flat(Infinity)[0] !== 'function';
    const path = hasPath ? (args[0] as Path) : '/';
    for (const handler of handlersIn(args.slice(hasPath ? 1 : 0))) {
      this.router.use(path, 'handle' in handler && 'set' in handler ? this.mount(path, handler as never) : handler);
    }
    return this;
  }

  /** The sub-app gives each request its own prototypes, which are taken off again if it passes the request on. */
  private mount(mountpath: Path, subApp: SubApp): Handler | ErrorHandler {
    Object.assign(subApp, { mountpath, parent: this }).emit('mount', this);
    return (req: HttpRequest, res: HttpResponse, next: Next) =>
      subApp.handle(req, res, (error) => {
        Object.setPrototypeOf(req, this.request);
        Object.setPrototypeOf(res, this.response);
        next(error);
      });
  }

  route(path: Path): Route {
    return this.router.route(path);
  }

  set(setting: string, value: unknown): this {
    if (arguments.length === 1) return this.settings[setting] as this;
    this.hostApp.set(setting, value);
    if (setting === 'query parser') this.settings['query parser fn'] = queryParserOf(value);
    if (setting === 'etag' && (value === true || value === 'weak')) this.settings['etag fn'] = weakEtag;
    if (setting === 'view engine' && typeof value === 'string') this.shareEngine(value.replace(/^\./, ''));
    return this;
  }

  /** Lets the `view()` of a Tramline controller use an engine that is loaded by its name. */
  private shareEngine(name: string): void {
    if (this.hostApp.views.engines.has(`.${name}`)) return;
    this.hostApp.engine(name, (file, options, done) => {
      const engine = (this.engines[`.${name}`] ??= loadEngine(name, [this.settings['views'] as string].flat()));
      return engine(file, options, done);
    });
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

  param(...args: Parameters<Host['app']['param']>): this {
    this.hostApp.param(...args);
    return this;
  }

  engine(extension: string, engine: ViewEngine): this {
    if (typeof engine !== 'function') throw new TypeError('app.engine() takes an extension and a function.');
    this.hostApp.engine(extension, engine as never);
    this.engines[extension.replace(/^\.?/, '.')] = engine;
    return this;
  }

  render(name: string, data: object | undefined, callback?: RenderCallback): void {
    if (typeof data === 'function') renderView(this, name, undefined, data as RenderCallback);
    else renderView(this, name, data, callback!);
  }

  path(): string {
    return '';
  }
}

// With its prototype replaced, the function would have lost these.
for (const name of ['apply', 'bind', 'call'] as const) {
  Object.defineProperty(Application.prototype, name, { value: Function.prototype[name] });
}

for (const verb of [...VERBS.filter((each) => each !== 'bind'), 'all']) {
  Object.defineProperty(Application.prototype, verb, {
    writable: true,
    configurable: true,
    value(this: Application, path: Path, ...handlers: unknown[]) {
      if (verb === 'get' && handlers.length === 0) return this.settings[path as string];
      this.route(path).add(verb === 'all' ? undefined : verb, handlers);
      return this;
    },
  });
}
