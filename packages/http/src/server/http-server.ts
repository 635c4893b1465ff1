import {
  createServer,
  Server,
  STATUS_CODES,
  type RequestListener,
  type ServerOptions,
  type ServerResponse,
} from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import type { AppOptions, Settings } from '../contracts/app-options';
import { currentResponseFinder } from '../node-internals/current-response';
import { deferIdleTimers } from '../node-internals/idle-timers';
import { deferContinue } from '../protocol/expect-continue';

/**
 * The token of `app.server`, for libraries that attach to it.
 *
 * @example
 * { provide: SocketServer, useFactory: (server: HttpServer) => new SocketServer(server), inject: [HttpServer] }
 */
export abstract class HttpServer extends Server {}

/** A node:http or node:https server that enforces the limits on receiving a request. */
export function createHttpServer(
  classes: Pick<ServerOptions, 'IncomingMessage' | 'ServerResponse'>,
  { limits: { headersMs, requestMs, keepAliveMs }, nodeShortcuts }: Settings,
  https: AppOptions['https'],
  listener: RequestListener,
): Server {
  // Node wants 0 for no limit, and refuses a limit on the headers that exceeds the one on the whole request.
  const finite = (milliseconds: number): number => (milliseconds === Infinity ? 0 : milliseconds);
  const firstLimit = Math.min(headersMs, requestMs);
  const options: ServerOptions = {
    ...classes,
    headersTimeout: finite(firstLimit),
    requestTimeout: finite(requestMs),
    keepAliveTimeout: finite(keepAliveMs),
    // Node looks for late requests every 30 s unless told otherwise.
    connectionsCheckingInterval: Math.ceil(Math.min(firstLimit / 10, 1000)),
  };
  const server = https
    ? (require('node:https') as typeof import('node:https')).createServer(
        { handshakeTimeout: finite(firstLimit), ...options, ...https },
        listener,
      )
    : createServer(options, listener);
  if (nodeShortcuts) deferIdleTimers(server, https ? 'secureConnection' : 'connection');
  server.on('checkContinue', (req, res) => {
    // An app that listens for this event decides by itself.
    if (server.listenerCount('checkContinue') > 1) return;
    deferContinue(req, res);
    server.emit('request', req, res);
  });
  const currentResponseOf = currentResponseFinder(server, nodeShortcuts);
  return server.on('clientError', (error, socket) => answerClientError(error, socket, currentResponseOf(socket)));
}

/**
 * Connections that wait to be accepted. A busy Node accepts one for each turn of its loop, and past its default of 511
 * the kernel drops packets, which clients send again only after seconds.
 */
const BACKLOG = 4096;

/** Starts to accept connections, and gives the URL. */
export function listenOn(server: Server, port: number | string, host: string, scheme: string): Promise<string> {
  return new Promise((resolve, reject) => {
    // Node would take text that is no number for the path of a socket.
    if (!/^\d+$/.test(String(port)) || Number(port) > 65_535) {
      throw new RangeError(`listen() takes a port from 0 to 65535, not ${JSON.stringify(port)}.`);
    }
    // Given nothing that it can use, Node would listen on every interface.
    if (typeof host !== 'string' || host === '') {
      throw new TypeError("listen() takes a host such as '0.0.0.0' after the port, and returns a promise.");
    }
    server.listen(Number(port), host, BACKLOG);
    const onError = (error: Error): void => {
      server.off('listening', onListening);
      reject(error);
    };
    const onListening = (): void => {
      server.off('error', onError);
      const { address, port: bound } = server.address() as AddressInfo;
      resolve(`${scheme}://${address.includes(':') ? `[${address}]` : address}:${bound}`);
    };
    server.once('error', onError).once('listening', onListening);
  });
}

const CLIENT_ERRORS: Record<string, readonly [status: number, detail: string]> = {
  ERR_HTTP_REQUEST_TIMEOUT: [408, 'The request took too long to arrive.'],
  HPE_HEADER_OVERFLOW: [431, 'The URL and headers are too large.'],
  HPE_CHUNK_EXTENSIONS_OVERFLOW: [413, 'The chunk extensions are too large.'],
};

/** What Node does for a request that it cannot parse or that is late, but with a body that names the cause. */
function answerClientError(
  error: Error & { code?: string; reason?: string },
  socket: Duplex,
  underWay: ServerResponse | undefined,
): void {
  if (socket.writable && !underWay?.headersSent && error.code !== 'ECONNRESET') {
    const [status, detail] = CLIENT_ERRORS[error.code ?? ''] ?? [
      400,
      `The request is not valid HTTP: ${error.reason ?? error.code}.`,
    ];
    const body = JSON.stringify({ type: 'about:blank', title: STATUS_CODES[status], status, detail });
    const head = [
      `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
      'Connection: close',
      'Content-Type: application/problem+json; charset=utf-8',
      `Content-Length: ${Buffer.byteLength(body)}`,
    ];
    socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  }
  socket.destroy(error);
}
