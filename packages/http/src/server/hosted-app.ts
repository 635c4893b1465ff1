import { lineage, type OuterContainer } from '@tramline/core';
import type { Server } from 'node:http';
import { bodyTypeOf } from '../binding/body/body-type';
import { markReceived } from '../binding/body/received-body';
import type { ActiveRequest } from '../chain/stage';
import type { RoutePlan } from '../compile/plan';
import { controllerDeclaration } from '../compile/plan-controller';
import type { App } from '../contracts/app';
import { declarations } from '../decorators/declaration';
import type { Dispatcher } from '../dispatch/dispatcher';
import type { HostApp } from '../express/host-app';
import type { HttpRequest } from '../express/http-request';
import type { HttpResponse } from '../express/http-response';
import type { MessageClasses } from '../express/message-classes';
import type { Route } from '../express/route';
import { decodePath, escapeRawBytes, normalizeUrl, plainPath } from '../routing/request-path';
import { REQUEST_LINK } from '../state/request-link';

/** A route, as an adapter sees it. */
export interface HostedRoute {
  readonly route: Route;
  /** Its values of `createMetadata` decorators, by decorator. */
  readonly meta: ReadonlyMap<unknown, unknown>;
  /** The paths as they were given to `@Controller()` and to the verb's decorator. */
  readonly written: { readonly controller: unknown; readonly method: unknown };
}

/** How an adapter hands a request on. */
export interface HandedOn {
  /** Called if no route takes the request after all, as when a `@When` fails. */
  readonly passOn: () => void;
  /** The body's bytes, if the adapter has read them and has set `req.body`. */
  readonly bytes?: Buffer;
  /** Whether no other code has seen the response, so that nothing will read its headers back. */
  readonly isUntouched?: boolean;
}

/** An app that a host has started. The host's server stays the adapter's to open and close. */
export interface HostedApp extends Pick<App, 'close'> {
  readonly routes: readonly HostedRoute[];
  /** The route that a URL leads to. A URL that cannot be read leads to none. */
  find(method: string, url: string): Route | undefined;
  /** Whether the URL is under a sealed group. */
  isSealed(url: string): boolean;
  dispatch(req: HttpRequest, res: HttpResponse, handedOn: HandedOn): void;
}

/** What a host has made before its app boots. */
export interface Hosting {
  readonly app: HostApp;
  readonly classes: MessageClasses;
  readonly server: Server;
  readonly outer: OuterContainer;
  readonly table: HostedTable;
}

export function hostedRouteOf({ route, meta }: RoutePlan): HostedRoute {
  const controller = route.controller && controllerDeclaration(route.controller);
  const nearestFirst = route.controller ? lineage(route.controller).reverse() : [];
  const routes = nearestFirst.flatMap((each) => declarations.read(each, route.handler)?.routes ?? []);
  const method = routes.find(({ value }) => value.method === route.method);
  return { route, meta, written: { controller: controller?.value, method: method?.value.path ?? route.path } };
}

/** The way into a hosted app's routes. */
export class HostedTable {
  /** Set by the app when it has booted. */
  dispatcher!: Dispatcher;

  of(app: App): HostedApp {
    const { dispatcher } = this;
    const { table } = dispatcher;
    const hasSealedGroups = table.plan.sealedGroups.length > 0;
    let isClosed = false;
    return {
      routes: table.plan.routes.map(hostedRouteOf),
      close: () => app.close().finally(() => (isClosed = true)),
      find(method, url) {
        const path = pathOf(url);
        return path === undefined ? undefined : table.find(method, path)?.plan.route;
      },
      isSealed: (url) => hasSealedGroups && table.isSealed(pathOf(url) ?? ''),
      dispatch(req, res, { passOn, bytes, isUntouched }) {
        if (isClosed) return void res.writeHead(503, { Connection: 'close' }).end();
        const { url, method, next } = req;
        const handBack = (): void => {
          Object.assign(req, { url, method, next, baseUrl: '', route: undefined, [REQUEST_LINK]: undefined });
          passOn();
        };
        if (next) req.next = undefined;
        if (bytes) markReceived({ req } as ActiveRequest, bodyTypeOf(req), bytes);
        dispatcher.dispatch(req, res, { baseUrl: '', passOn: handBack, isUntouched });
      },
    };
  }
}

function pathOf(url: string): string | undefined {
  try {
    return plainPath(url) ?? decodePath(normalizeUrl(escapeRawBytes(url)));
  } catch {
    return undefined;
  }
}
