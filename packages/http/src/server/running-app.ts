import {
  BootError,
  callerOf,
  checkNestHooksOfValues,
  Container,
  formatProblem,
  ProblemReport,
  type BootProblem,
  type InjectionToken,
  type Place,
  type ProviderNode,
} from '@tramline/core';
import { Server, type ServerOptions } from 'node:http';
import { extendQuery } from '../binding/extended-query';
import { aList, checkOptions } from '../compile/option-checks';
import type { Foundation } from '../compile/plan-app';
import { checkAppOptions } from '../compile/settings';
import { checkStepMethods } from '../compile/step-methods';
import type { App } from '../contracts/app';
import type { AppOptions } from '../contracts/app-options';
import { Dispatcher } from '../dispatch/dispatcher';
import { OpenRequests } from '../dispatch/open-requests';
import { ContextStorage } from '../dispatch/request-context';
import type { Runtime } from '../dispatch/runtime';
import { HttpError } from '../errors/http-error';
import { HostApp } from '../express/host-app';
import type { HttpResponse } from '../express/http-response';
import { messageClassesFor } from '../express/message-classes';
import type { Route, RouteMatch } from '../express/route';
import type { Fields } from '../formats/urlencoded';
import { keepTicksFast } from '../node-internals/fast-ticks';
import { AppLifecycle } from '../plugins/lifecycle';
import { PluginHost } from '../plugins/plugin-host';
import { matchUrl } from '../routing/explain';
import { compileTable, foundationOf } from './compile-table';
import { composeChains } from './compose-chain';
import { dispatchEmbedded } from './embedding';
import type { Hosting } from './hosted-app';
import { createHttpServer, listenOn } from './http-server';
import { loggerOf } from './logger';
import { enforceSendLimit } from './send-limit';
import { Shutdown } from './shutdown';
import { closeOnSignals } from './signals';

/** Holds an app's parts together: its server and container, which last, and its table, which can be swapped. */
export class RunningApp implements App {
  readonly server: Server;
  readonly handler: App['handler'];
  readonly locals: App['locals'];

  readonly #foundation: Foundation;
  readonly #runtime: Runtime;
  readonly #shutdown: Shutdown;
  readonly #lifecycle: AppLifecycle;
  readonly #pluginHost: PluginHost;
  #options: AppOptions;
  #dispatcher!: Dispatcher;
  #changes: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;
  /** What undoes the app's timers and signal handlers. */
  readonly #teardowns: (() => void)[] = [];

  static async boot(given: AppOptions, place: Place, hosting?: Hosting): Promise<App> {
    const report = new ProblemReport();
    const app = new RunningApp(checkAppOptions(given, place, report), hosting);
    try {
      await app.#load(app.#options, place, report);
    } catch (error) {
      // An earlier `onReady` function may have started work that only its `onClosing` stops.
      if (app.#dispatcher) await app.#shutdown.abandon();
      throw error;
    }
    if (hosting) hosting.table.dispatcher = app.#dispatcher;
    app.#runtime.contexts.serve();
    app.#teardowns.push(enforceSendLimit(app.#runtime));
    if (app.#runtime.settings.shutdown.signals) app.#teardowns.push(closeOnSignals(() => app.close()));
    return app;
  }

  private constructor(options: AppOptions, hosting: Hosting | undefined) {
    const logger = loggerOf(options.logger);
    const contexts = new ContextStorage();
    const container = new Container((err, message) => logger.error({ err }, message));
    this.#options = options;
    this.#foundation = foundationOf(
      options,
      () => ({
        server: this.server,
        lifecycle: this.#lifecycle,
        host: this.#pluginHost,
        messageClasses: { Request, Response },
        dispatcher: () => this.#dispatcher,
      }),
      hosting?.outer,
    );
    const { settings } = this.#foundation;
    if (settings.nodeShortcuts) keepTicksFast();
    this.#runtime = {
      settings,
      container,
      logger,
      contexts,
      openRequests: new OpenRequests(),
      warnedGuards: new WeakSet(),
    };
    this.#lifecycle = new AppLifecycle(logger);
    this.#pluginHost = new PluginHost(this.#runtime);

    const { etag, caseSensitive, strictSlash, limits } = settings;
    const { trustProxy = false, views, https } = options;
    const nestQuery = options.query === 'extended' ? (fields: Fields) => extendQuery(fields, limits.depth) : undefined;
    const host =
      hosting?.app ??
      new HostApp({
        trustProxy,
        views,
        etag,
        caseSensitive,
        strictSlash,
        maxFields: limits.fields,
        nestQuery,
      });
    const { Request, Response } = hosting?.classes ?? messageClassesFor(host, settings.nodeShortcuts);
    const prototypes = { request: Request.prototype, response: Response.prototype };
    const classes = { IncomingMessage: Request, ServerResponse: Response } as ServerOptions;
    this.locals = host.locals;
    this.handler = (req, res, next) => {
      if (!this.#shutdown.hasStopped) dispatchEmbedded(this.#dispatcher, prototypes, req, res, next);
      else if (next) next();
      else res.writeHead(503).end();
    };
    this.server =
      hosting?.server ??
      createHttpServer(classes, settings, https, (req, res) =>
        // An adapter may emit a request of its own making on the server.
        req instanceof Request ? this.#dispatcher.dispatch(req, res as HttpResponse) : this.handler(req, res),
      );
    // A host's server carries other requests too, so its connections are not this app's to end.
    this.#shutdown = new Shutdown(hosting ? new Server() : this.server, this.#lifecycle, this.#pluginHost);
  }

  async listen(port: number | string, host = '127.0.0.1'): Promise<string> {
    if (this.#closing) throw new Error('The app has been closed. Create another to listen again.');
    const url = await this.#inTurn(() => listenOn(this.server, port, host, this.#options.https ? 'https' : 'http'));
    // Such as running out of file descriptors, which passes.
    this.server.on('error', (err) => this.#runtime.logger.error({ err }, 'The server could not accept a connection.'));
    return url;
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#shutdown
      .run(this.#changes)
      .finally(() => this.#teardowns.forEach((undo) => undo())));
  }

  resolve<Value>(token: InjectionToken<Value>): Value {
    return this.#runtime.container.get(this.#dispatcher.table.plan.unmatched.injector.lookUp(token)) as Value;
  }

  routes(): Route[] {
    return this.#dispatcher.table.plan.routes.map(({ route }) => route);
  }

  match(method: string, url: string): RouteMatch | undefined {
    try {
      const winner = matchUrl(this.#dispatcher.table, method, url);
      return winner && { route: winner.plan.route, params: winner.params };
    } catch (error) {
      if (error instanceof HttpError) return undefined;
      throw error;
    }
  }

  update(changes: Parameters<App['update']>[0]): Promise<void> {
    const place = { where: 'app.update()', position: callerOf(this.update) };
    const report = new ProblemReport();
    const checked = checkOptions(changes, { controllers: aList, middleware: aList }, place, report);
    return this.#inTurn(() => {
      if (this.#closing) throw new Error('The app has been closed, and cannot be updated.');
      return this.#load({ ...this.#options, ...checked }, place, report);
    });
  }

  /** Runs one change at a time, where `close()` can wait for it. */
  #inTurn<Result>(change: () => Promise<Result>): Promise<Result> {
    const result = this.#changes.then(change);
    this.#changes = result.catch(() => {});
    return result;
  }

  /** Compiles, starts what is new, and only then swaps the table in. */
  async #load(options: AppOptions, place: Place, report: ProblemReport): Promise<void> {
    const { table } = await compileTable(options, this.#foundation, place, report);
    this.#stopAtProblems(report);
    this.#logWarnings(report.warnings);

    const [host, previous] = [this.#pluginHost, this.#dispatcher as Dispatcher | undefined];
    const before = this.#options;
    try {
      await this.#lifecycle.becomeReady(async () => {
        host.injector = table.plan.unmatched.injector;
        await this.#startProviders(host.injector.roots, report);
        this.#dispatcher = new Dispatcher(table, composeChains(table.plan, this.#runtime), this.#runtime);
        this.#options = options;
      });
    } catch (error) {
      if (previous)
        [this.#dispatcher, this.#options, host.injector] = [previous, before, previous.table.plan.unmatched.injector];
      throw error;
    }
  }

  /** Some mistakes show only on an instance. If there are any, what has started is stopped again. */
  #startProviders(roots: readonly ProviderNode[], report: ProblemReport): Promise<void> {
    const { container } = this.#runtime;
    const logged = report.warnings.length;
    return container.start(roots, () => {
      checkStepMethods(container, report);
      checkNestHooksOfValues(roots, container, report);
      this.#stopAtProblems(report);
      this.#logWarnings(report.warnings.slice(logged));
    });
  }

  #stopAtProblems({ problems }: ProblemReport): void {
    // An update may take away the routes that an override was for.
    const fatal = this.#dispatcher ? problems.filter(({ code }) => code !== 'UNUSED_OVERRIDE') : problems;
    if (fatal.length > 0) throw new BootError(fatal);
  }

  #logWarnings(warnings: readonly BootProblem[]): void {
    for (const warning of warnings) this.#runtime.logger.warn({ code: warning.code }, formatProblem(warning));
  }
}
