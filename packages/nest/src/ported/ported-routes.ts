import { NotFoundError, type Host, type HttpRequest, type HttpResponse, type Route } from '@tramline/http';
import { matchesPath, type ControllerRoute } from '../adapter/controller-routes';
import type { Application } from '../express/application';
import type { Handler, Next } from '../express/handler';
import { verbOf } from '../express/route';
import { pathnameOf } from '../express/url';
import { BODY_BYTES, hasBody, isBodyParser } from '../middleware/body-parsers';

export type HostedApp = Awaited<ReturnType<Host['start']>>;

/** When a Tramline route may take a request that it matches. */
export interface Conditions {
  readonly rivals: readonly ControllerRoute[];
  readonly isVersionAskedFor: ((req: HttpRequest) => boolean) | undefined;
}

/** Express and Tramline read such a URL alike. */
const PLAIN_URL = /^\/[\w/.~:@,;=+!$&'()*-]*(?:\?[!"$-~]*)?$/;

const LISTED_METHODS = ['DELETE', 'GET', 'HEAD', 'PATCH', 'POST', 'PUT'];

/**
 * Gives requests to the Tramline routes. Their turn comes after Nest's middleware and before its routes, and again
 * whenever a more specific route of Nest's has passed a request on.
 */
export class PortedRoutes {
  readonly #application: Application;
  /** The requests that the routes have had and handed back. */
  readonly #declined = new WeakSet<HttpRequest>();
  /** How each upgrade to a WebSocket goes on once it has passed Nest's middleware. */
  readonly #upgrades = new WeakMap<HttpRequest, () => void>();
  #app: HostedApp | undefined;
  #conditions: ReadonlyMap<Route, Conditions> = new Map();

  constructor(application: Application) {
    this.#application = application;
  }

  readonly beforeNestRoutes: Handler = (req, res, next) => {
    const goOn = this.#upgrades.get(req);
    if (goOn) goOn();
    else if (this.#takes(req, -1)) this.#dispatch(req, res, next);
    else next();
  };

  /** Has a turn once Nest's layers up to that position have had theirs. */
  after(position: number): Handler {
    return (req, res, next) => (this.#takes(req, position) ? this.#dispatch(req, res, next) : next());
  }

  /** An upgrade goes straight to Tramline's chain, so this step of the chain takes it through Nest's middleware. */
  readonly nestMiddleware: Handler = (req, res, next) => {
    const { route, params, baseUrl, url } = req;
    if (route?.method !== 'WS') return next();
    if (this.#routeFor('WS', url) !== route) return next(new NotFoundError());
    this.#upgrades.set(req, () => {
      Object.assign(req, { route, params, baseUrl, url, next: undefined });
      next();
    });
    Object.assign(req, { route: undefined, baseUrl: '' });
    this.#application.walk(req, res, undefined);
  };

  open(app: HostedApp, conditions: ReadonlyMap<Route, Conditions>): void {
    const application = this.#application;
    this.#app = app;
    this.#conditions = conditions;
    application.otherMethods = (url) => LISTED_METHODS.filter((method) => this.#routeFor(method, url));

    for (const { layer, verb, mayPass } of new Set([...conditions.values()].flatMap(({ rivals }) => rivals))) {
      if (mayPass) layer.route!.add(verb, [this.after(layer.position)]);
    }

    const { stack } = application.router;
    const earlier = stack.slice(
      0,
      stack.findIndex(({ handle }) => handle === this.beforeNestRoutes),
    );
    if (!earlier.every(({ handle }) => isBodyParser(handle))) return;
    // Only parsers stand before the routes, so a request need not walk the layers.
    const parsers = earlier.map(({ handle }) => handle as Handler);
    application.shortcut = (req, res, done) => {
      if (done || !this.#takes(req, -1)) return false;
      const walk: Next = (error) => application.walk(req, res, undefined, error);
      const parse = (index: number, error?: unknown): void => {
        if (error) walk(error);
        else if (index === parsers.length || req.readableEnded) this.#dispatch(req, res, walk, true);
        else parsers[index]!(req, res, (failure) => parse(index + 1, failure));
      };
      if (hasBody(req)) parse(0);
      else this.#dispatch(req, res, walk, true);
      return true;
    };
  }

  #takes(req: HttpRequest, position: number): boolean {
    const route = this.#routeFor(req.method, req.url);
    if (!route) return this.#app?.isSealed(req.url) === true && !this.#app.find(req.method, req.url);
    const { rivals, isVersionAskedFor } = this.#conditions.get(route)!;
    if (this.#declined.has(req) || (isVersionAskedFor && !isVersionAskedFor(req))) return false;
    if (rivals.length === 0) return true;
    const [verb, path] = [verbOf(req), pathnameOf(req.url)!];
    return !rivals.some(
      ({ layer }) => layer.position > position && layer.route!.handles(verb) && matchesPath(layer, path),
    );
  }

  /**
   * Tramline decodes a path before it matches, and Express does not. So `/%61dmin` would pass Nest's middleware for
   * `/admin`, and still reach that route. A route counts only if it also matches the path as Express has read it.
   */
  #routeFor(method: string, url: string): Route | undefined {
    const route = this.#app?.find(method, url);
    if (!route || PLAIN_URL.test(url)) return route;
    // Each of these characters becomes a percent sign, which no literal has, and which a parameter takes.
    const undecoded = pathnameOf(url)?.replace(/[^!-$&-~]/g, '%25');
    return undecoded !== undefined && this.#app!.find(method, undecoded) === route ? route : undefined;
  }

  #dispatch(req: HttpRequest, res: HttpResponse, next: Next, isUntouched = false): void {
    if (!isUntouched && res.getHeader('x-powered-by') === 'Express') res.removeHeader('x-powered-by');
    const passOn = (): void => {
      this.#declined.add(req);
      next();
    };
    this.#app!.dispatch(req, res, { passOn, isUntouched, bytes: (req as { [BODY_BYTES]?: Buffer })[BODY_BYTES] });
  }
}
