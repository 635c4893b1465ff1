import {
  BootError,
  callerOf,
  OuterContainer,
  ProblemReport,
  type AbstractClass,
  type OuterLookUp,
  type Place,
} from '@tramline/core';
import type { Server, ServerOptions } from 'node:http';
import { extendQuery } from '../binding/extended-query';
import { checkNestController } from '../compile/nest-controllers';
import { planApp } from '../compile/plan-app';
import { checkAppOptions, settingsOf } from '../compile/settings';
import type { AppOptions } from '../contracts/app-options';
import { HostApp } from '../express/host-app';
import type { HttpRequest } from '../express/http-request';
import type { HttpResponse } from '../express/http-response';
import { messageClassesFor } from '../express/message-classes';
import type { Fields } from '../formats/urlencoded';
import { keepTicksFast } from '../node-internals/fast-ticks';
import { foundationOf } from './compile-table';
import { hostedRouteOf, HostedTable, type HostedApp, type HostedRoute } from './hosted-app';
import { createHttpServer } from './http-server';
import { RunningApp } from './running-app';

/** A server of Tramline's whose requests go first to another framework, which may hand some on to a Tramline app. */
export interface Host {
  /** The settings and locals that `req` and `res` read. */
  readonly app: HttpRequest['app'];
  /** The prototype of this host's requests, which no other app shares. */
  readonly request: HttpRequest;
  /** The prototype of this host's responses, which no other app shares. */
  readonly response: HttpResponse;
  /** Makes the server. `https` takes the place of the option of that name. */
  createServer(listener: (req: HttpRequest, res: HttpResponse) => void, https?: AppOptions['https']): Server;
  /** Throws a `BootError` if controllers that NestJS serves have Tramline's decorators, which have no effect there. */
  checkUnported(controllers: readonly AbstractClass[]): void;
  /** The routes that an app would have. It constructs nothing, and leaves mistakes for `start` to report. */
  plan(options: AppOptions, lookUp: OuterLookUp): Promise<HostedRoute[]>;
  /**
   * Boots an app on the server. `lookUp` is asked for what the app does not provide itself, and NestJS's decorators
   * for injection count. Its other decorators are left for the adapter to act on.
   */
  start(options: AppOptions, lookUp: OuterLookUp): Promise<HostedApp>;
}

/**
 * For adapters that run another framework on Tramline's server, as `tramline/nest` does. It reads the options that are
 * about the server, `req` and `res`, and throws a `BootError` if any option is wrong.
 *
 * @example
 * createHost({}).createServer((req, res) => res.json({ path: req.path }));
 */
export function createHost(given: AppOptions): Host {
  const place: Place = { where: 'the options', position: callerOf(createHost) };
  const report = new ProblemReport();
  const options = checkAppOptions(given, place, report);
  if (report.problems.length > 0) throw new BootError(report.problems);

  const settings = settingsOf(options);
  const { limits, nodeShortcuts } = settings;
  if (nodeShortcuts) keepTicksFast();
  const nestQuery = options.query === 'extended' ? (fields: Fields) => extendQuery(fields, limits.depth) : undefined;
  const app = new HostApp({ ...options, maxFields: limits.fields, nestQuery });
  const classes = messageClassesFor(app, nodeShortcuts);
  let server: Server | undefined;

  return {
    app,
    request: classes.Request.prototype,
    response: classes.Response.prototype,
    createServer(listener, https = options.https) {
      const messages = { IncomingMessage: classes.Request, ServerResponse: classes.Response } as ServerOptions;
      return (server = createHttpServer(messages, settings, https, listener as never));
    },
    checkUnported(controllers) {
      const found = new ProblemReport();
      for (const controller of controllers) checkNestController(controller, found);
      if (found.problems.length > 0) throw new BootError(found.problems);
    },
    async plan(planned, lookUp) {
      const ignored = new ProblemReport();
      const checked = checkAppOptions(planned, place, ignored);
      const foundation = foundationOf(checked, notRunning, new OuterContainer(lookUp));
      return (await planApp(checked, foundation, place, ignored)).routes.map(hostedRouteOf);
    },
    async start(started, lookUp) {
      if (!server) throw new Error('Call createServer() before start().');
      const table = new HostedTable();
      const hosting = { app, classes, server, table, outer: new OuterContainer(lookUp) };
      return table.of(await RunningApp.boot(started, place, hosting));
    },
  };
}

function notRunning(): never {
  throw new Error('A planned app does not run.');
}
