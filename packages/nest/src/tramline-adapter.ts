import type { NestApplicationOptions, RequestMethod, VersioningOptions } from '@nestjs/common';
import { createHost, type AppOptions, type Host } from '@tramline/http';
import { Server } from 'node:http';
import type { Socket } from 'node:net';
import { mapClientError, withExpressShape } from './adapter/client-errors';
import { controllerRoutesOf, labelControllerMethods, warnOfUnreachable } from './adapter/controller-routes';
import { ExpressMethods } from './adapter/express-methods';
import { addNotFoundHandler } from './adapter/not-found';
import { runHooks, type RequestHooks } from './adapter/request-hooks';
import { modernPattern } from './adapter/route-patterns';
import { versionTest, type Version } from './adapter/version-filter';
import { Application } from './express/application';
import type { ErrorHandler, Handler } from './express/handler';
import { controllersOf, deferLateStreamEntries, extendPhase, onNestApp, type NestApp } from './nest-internals';
import { common } from './peers';
import { PortedApp } from './ported/ported-app';

/**
 * Runs a NestJS 11 or 12 app on Tramline's server, with the responses that it gave on Nest's Express adapter. The
 * options are `createApp`'s: the controllers listed there run beside Nest's, with its providers, middleware and guards.
 *
 * @example
 * import { NestFactory } from '@nestjs/core';
 * import { TramlineAdapter } from 'tramline/nest';
 *
 * declare class AppModule {}
 * export const booting = NestFactory.create(AppModule, new TramlineAdapter({ controllers: [UserPosts] }));
 */
export class TramlineAdapter extends ExpressMethods {
  // Nest calls an adapter's methods on a proxy of the app, where a #private name would throw.
  private readonly host: Host;
  private readonly ported: PortedApp | undefined;
  private readonly requestHooks: RequestHooks = {};
  private readonly versionedHandlers = new WeakSet<object>();
  private readonly globalPrefixes = new Set<string>();
  private readonly openSockets = new Set<Socket>();
  private isClosing = false;

  constructor(options: AppOptions = {}) {
    // The server keeps Node's own time limits, as it does under Express.
    const { headersTimeout: headersMs, keepAliveTimeout: keepAliveMs } = new Server();
    const host = createHost({ ...options, limits: { headersMs, keepAliveMs, ...options.limits } });
    const application = Application.create(host);
    super(application);
    this.host = host;
    this.ported = PortedApp.isNeededFor(options) ? new PortedApp(options, host, application) : undefined;
    onNestApp(this, (app) => this.joinBoot(app));
  }

  private joinBoot(app: NestApp): void {
    const { router } = this.application;
    const routes = (): ReturnType<typeof controllerRoutesOf> => controllerRoutesOf(router, this.versionedHandlers);
    extendPhase(app, 'registerRouter', {
      before() {
        labelControllerMethods(app);
        deferLateStreamEntries(app);
      },
      // An app with a policy has Nest's own report.
      after: () => app.config.getRouteConflictPolicy?.() ?? warnOfUnreachable(routes(), router),
    });
    this.ported?.joinBoot(app, routes);
    extendPhase(app, 'registerModules', { before: () => this.host.checkUnported(controllersOf(app)) });
  }

  // The server

  initHttpServer(options?: NestApplicationOptions & { return503OnClosing?: boolean }): void {
    const { application, openSockets } = this;
    const server = this.host.createServer((req, res) => application.handle(req, res), options?.httpsOptions);
    this.httpServer = server.removeAllListeners('clientError').removeAllListeners('checkContinue');
    if (options?.forceCloseConnections) {
      server.on('connection', (socket: Socket) =>
        openSockets.add(socket.once('close', () => openSockets.delete(socket))),
      );
    }
    if (options?.return503OnClosing) {
      const refuse: Handler = (_req, res, next) =>
        this.isClosing ? res.set('Connection', 'close').status(503).send('Service Unavailable') : next();
      application.use(refuse);
    }
  }

  override listen(port: string | number, ...rest: unknown[]): Server {
    return this.httpServer.listen(port, ...(rest as []));
  }

  beforeClose(): void {
    this.isClosing = true;
  }

  async close(): Promise<void> {
    this.isClosing = true;
    for (const socket of this.openSockets) socket.destroy();
    const closed = this.httpServer && new Promise((resolve) => this.httpServer.close(resolve));
    await Promise.all([closed, this.ported?.close()]);
  }

  /** Packages choose by this how to treat `req`, `res` and `getInstance()`, which have Express's API. */
  getType(): string {
    return 'express';
  }

  // Routes and middleware

  override normalizePath(path: string): string {
    return modernPattern(path);
  }

  isRouteOrderSensitive(): boolean {
    return true;
  }

  getRouteMatchingOptions(): { caseSensitive: boolean; ignoreTrailingSlash: boolean } {
    return { caseSensitive: false, ignoreTrailingSlash: true };
  }

  createMiddlewareFactory(method: RequestMethod): (path: string, callback: unknown) => unknown {
    // A path that was given as a plain string has no method, and covers what is below it too.
    const verb = (common.RequestMethod[method] as string | undefined)?.toLowerCase();
    return (path, callback) => {
      const isExact = path.endsWith('$');
      const pattern = modernPattern(isExact ? path.slice(0, -1) : path);
      if (!verb && !isExact) return this.application.use(pattern, callback);
      return this.application.route(pattern).add(verb === 'all' ? undefined : verb, [callback]);
    };
  }

  applyVersionFilter(handler: unknown, version: Version, options: VersioningOptions): never {
    const isAskedFor = versionTest(version, options);
    const filter: Handler = (req, res, next) =>
      !isAskedFor || isAskedFor(req) ? (handler as Handler)(req, res, next) : next();
    if (isAskedFor) this.versionedHandlers.add(filter);
    return filter as never;
  }

  setNotFoundHandler(handler: unknown, prefix = '', excluded: readonly { path: string }[] = []): void {
    this.ported?.checkStarted();
    addNotFoundHandler(this.application, handler as Handler, prefix, excluded, this.globalPrefixes);
  }

  setErrorHandler(handler: unknown): void {
    const handle: ErrorHandler = (error, req, res, next) =>
      (handler as ErrorHandler)(withExpressShape(error), req, res, next);
    this.application.use(handle);
  }

  mapException(error: unknown): unknown {
    return mapClientError(error);
  }

  override setOnRequestHook(hook: unknown): void {
    this.addHooks({ onRequest: (hook as Handler | undefined)?.bind(this) });
  }

  override setOnResponseHook(hook: unknown): void {
    this.addHooks({ onResponse: (hook as RequestHooks['onResponse'])?.bind(this) });
  }

  private addHooks(hooks: RequestHooks): void {
    Object.assign(this.requestHooks, hooks);
    this.application.requestHook = (req, res, next) => runHooks(this.requestHooks, req, res, next);
  }

  registerParserMiddleware(_prefix?: string, rawBody = false): void {
    for (const kind of ['json', 'urlencoded'] as const) {
      if (this.application.router.stack.some(({ name }) => name === `${kind}Parser`)) continue;
      this.useBodyParser(kind, rawBody, { extended: true });
    }
  }
}
