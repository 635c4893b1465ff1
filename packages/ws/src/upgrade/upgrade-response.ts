import type { HttpRequest, HttpResponse } from '@tramline/http';
import type { Socket } from 'node:net';

/** Headers that describe a body or the connection, which the handshake decides. */
const NOT_IN_HANDSHAKE =
  /^(?:connection|upgrade|keep-alive|transfer-encoding|content-(?:length|type)|sec-websocket-.*)$/;

/**
 * Node gives an upgrade a bare socket. This gives it an ordinary response too, so that middleware, guards and filters
 * work as for any request, until the handshake takes the socket.
 */
export class UpgradeResponse {
  readonly #res: HttpResponse;
  readonly #socket: Socket;
  readonly #listeners: Record<string, () => void>;

  /** `head` is what the client has sent after its headers. It throws if an earlier response is still using the socket. */
  constructor(
    { socket }: HttpRequest,
    res: HttpResponse,
    readonly head: Buffer,
  ) {
    this.#res = res;
    this.#socket = socket;
    this.#listeners = { drain: () => res.emit('drain'), end: () => socket.destroy(), error: () => socket.destroy() };
    for (const [event, listener] of Object.entries(this.#listeners)) socket.on(event, listener);
    res.assignSocket(socket);
    res.shouldKeepAlive = false;
    res.on('finish', this.#finishRefusal);
  }

  /** Gives the socket up, and returns the lines for the headers that middleware has set, such as a session's cookie. */
  switchProtocols(): string[] {
    const res = this.#res;
    // Middleware such as express-session adds its headers at this call. It does not write to the socket yet.
    res.writeHead(101);
    res.off('finish', this.#finishRefusal);
    res.detachSocket(this.#socket);
    for (const [event, listener] of Object.entries(this.#listeners)) this.#socket.off(event, listener);
    return Object.entries(res.getHeaders())
      .filter(([name]) => !NOT_IN_HANDSHAKE.test(name))
      .flatMap(([name, values]) => [values].flat().map((value) => `${name}: ${value}`));
  }

  /** Tells loggers and session stores that the response is complete. Its `close` waits for that of the connection. */
  finish(): void {
    this.#res.end();
    this.#res.emit('finish');
  }

  readonly #finishRefusal = (): void => {
    this.#res.detachSocket(this.#socket);
    this.#socket.destroySoon();
    process.nextTick(closeResponse, this.#res);
  };
}

/** Ends the request: its finalizers run, and its providers stop. */
export function closeResponse(res: HttpResponse): void {
  if (!res.destroyed) Object.assign(res, { destroyed: true }).emit('close');
}
