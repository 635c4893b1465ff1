import type { HttpRequest, HttpResponse } from '@tramline/http';
import type { Socket } from 'node:net';
import { Writable } from 'node:stream';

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
  readonly #listeners: [event: string, listener: () => void][];

  /** `head` is what the client has sent after its headers. It throws if an earlier response is still using the socket. */
  constructor(
    { socket }: HttpRequest,
    res: HttpResponse,
    readonly head: Buffer,
  ) {
    this.#res = res;
    this.#socket = socket;
    const destroy = (): void => void socket.destroy();
    this.#listeners = Object.entries({ drain: () => void res.emit('drain'), end: destroy, error: destroy });
    for (const [event, listener] of this.#listeners) socket.on(event, listener);
    res.assignSocket(socket);
    res.shouldKeepAlive = false;
    res.on('finish', () => this.#close());
  }

  /** Gives the socket up, and returns the lines for the headers that middleware has set, such as a session's cookie. */
  switchProtocols(): string[] {
    const res = this.#res;
    // Middleware such as express-session adds its headers at this call. It does not write to the socket yet.
    res.writeHead(101);
    res.detachSocket(this.#socket);
    for (const [event, listener] of this.#listeners) this.#socket.off(event, listener);
    return Object.entries(res.getHeaders())
      .filter(([name]) => !NOT_IN_HANDSHAKE.test(name))
      .flatMap(([name, values]) => [values].flat().map((value) => `${name}: ${value}`));
  }

  /** ws has written the real response. This one ends too, unseen, for loggers, session stores and finalizers. */
  end(): void {
    this.#res.assignSocket(new Writable({ write: (_chunk, _encoding, done) => done() }) as Socket);
    this.#res.end();
  }

  /** Does what node:http does when a response has been written. */
  #close(): void {
    const res = this.#res;
    const { socket } = res;
    if (socket) res.detachSocket(socket);
    if (socket === this.#socket) socket.destroySoon();
    process.nextTick(() => res.destroyed || Object.assign(res, { destroyed: true }).emit('close'));
  }
}
