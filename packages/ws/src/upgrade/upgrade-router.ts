import {
  chooseUpgrades,
  decodePath,
  Dispatcher,
  escapeRawBytes,
  normalizeUrl,
  SOCKET_VERB,
  SocketTable,
  type AppParts,
  type HttpRequest,
} from '@tramline/http';
import type { IncomingMessage } from 'node:http';
import { UpgradeResponse } from './upgrade-response';

/** Takes the server's upgrades that are for the app's sockets, and runs their chains. */
export class UpgradeRouter {
  readonly #app: AppParts;
  readonly #responses = new WeakMap<IncomingMessage, UpgradeResponse>();
  /** The dispatcher of the sockets, for each one of the app. */
  readonly #dispatchers = new WeakMap<Dispatcher, Dispatcher>();

  constructor(app: AppParts) {
    const { server, messageClasses, host } = app;
    this.#app = app;
    const hasOtherListeners = (): boolean => server.listenerCount('upgrade') > 1;
    const isUpgrade = (req: IncomingMessage): boolean => isWebSocket(req) || hasOtherListeners();
    chooseUpgrades(server, messageClasses.Request.prototype, host.runtime.settings.nodeShortcuts, isUpgrade);

    server.on('upgrade', (req, _socket, head) => hasOtherListeners() || this.#dispatch(req, head));
    // Other listeners must not see a socket's upgrade. They would end it while a guard is still deciding, as socket.io
    // does after a second, or accept it without any guard.
    const emit = server.emit as (...args: unknown[]) => boolean;
    server.emit = (...args: unknown[]): boolean => {
      if (args[0] !== 'upgrade' || !this.#isForSocket(args[1] as IncomingMessage)) return emit.apply(server, args);
      this.#dispatch(args[1] as IncomingMessage, args[3] as Buffer);
      return true;
    };
  }

  /** Undefined for a request that is no upgrade. It gives each response once. */
  takeResponse(req: IncomingMessage): UpgradeResponse | undefined {
    const response = this.#responses.get(req);
    this.#responses.delete(req);
    return response;
  }

  #isForSocket(req: IncomingMessage): boolean {
    try {
      const path = decodePath(normalizeUrl(escapeRawBytes(req.url!)));
      return isWebSocket(req) && this.#app.dispatcher().table.hasSocketAt(path);
    } catch {
      // A path that cannot be read matches no route.
      return false;
    }
  }

  #dispatch(incoming: IncomingMessage, head: Buffer): void {
    const { Request, Response } = this.#app.messageClasses;
    // A server that the app runs in makes requests of its own class.
    const req: HttpRequest =
      incoming instanceof Request ? incoming : Object.setPrototypeOf(incoming, Request.prototype);
    const res = new Response(req);
    try {
      this.#responses.set(req, new UpgradeResponse(req, res, head));
    } catch {
      return void req.socket.destroy();
    }
    if (isWebSocket(req)) this.#socketDispatcher().dispatch(req, res);
    // Only without `chooseUpgrades` does another request come here, and then Node has not parsed its body.
    else if (!hasBody(req)) this.#app.dispatcher().dispatch(req, res);
    else res.status(400).type('application/problem+json').send(NO_BODY);
  }

  #socketDispatcher(): Dispatcher {
    const all = this.#app.dispatcher();
    let sockets = this.#dispatchers.get(all);
    if (!sockets) {
      const routes = all.chains.routes.filter(({ route }) => route!.method === SOCKET_VERB);
      const table = new SocketTable({ ...all.table.plan, routes: routes.map(({ plan }) => plan!) });
      sockets = new Dispatcher(table, { ...all.chains, routes }, this.#app.host.runtime);
      this.#dispatchers.set(all, sockets);
    }
    return sockets;
  }
}

const NO_BODY = JSON.stringify({
  type: 'about:blank',
  title: 'Bad Request',
  status: 400,
  detail: 'A request with an Upgrade header cannot have a body here. Send it without that header.',
});

function isWebSocket({ method, headers }: IncomingMessage): boolean {
  return method === 'GET' && headers.upgrade?.toLowerCase() === 'websocket';
}

function hasBody({ headers }: IncomingMessage): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}
