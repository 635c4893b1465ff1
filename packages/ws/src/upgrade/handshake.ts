import { BadRequestError, type ActiveRequest } from '@tramline/http';
import type { WebSocket, WebSocketServer } from 'ws';
import { loadWs } from '../load-ws';
import type { UpgradeResponse } from './upgrade-response';

/** Answers upgrades, through the ws package. */
export class Handshaker {
  readonly #server: WebSocketServer;

  constructor(messageBytes: number) {
    const maxPayload = messageBytes === Infinity ? 0 : messageBytes;
    this.#server = new (loadWs().WebSocketServer)({ noServer: true, clientTracking: false, maxPayload });
    // Without a listener, ws would answer by itself, and pass the app's filters by.
    this.#server.on('wsClientError', ({ message }) => {
      throw new BadRequestError(`${message}.`, { headers: { 'Sec-WebSocket-Version': '13' } });
    });
  }

  /** Undefined if the client has left. Without `verifyClient`, ws does all of this before it returns. */
  complete({ req, state }: ActiveRequest, response: UpgradeResponse): WebSocket | undefined {
    let socket: WebSocket | undefined;
    const addHeaders = (lines: string[]): unknown => lines.push(...response.switchProtocols());
    this.#server.on('headers', addHeaders);
    try {
      this.#server.handleUpgrade(req, req.socket, response.head, (made) => (socket = made));
    } finally {
      this.#server.off('headers', addHeaders);
    }
    if (!socket) return undefined;
    response.end();
    state.completeResponse();
    return socket;
  }
}
