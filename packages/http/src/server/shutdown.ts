import type { Server } from 'node:http';
import { Server as NetServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Runtime } from '../chain/chain';

const POLL_MS = 10;

/** How long requests that were cut off get for their finalizers and providers. */
const CUT_OFF_MS = 1000;

/** Takes an app down without failing a request that can still be answered. */
export class Shutdown {
  readonly #server: Server;
  readonly #runtime: Runtime;
  /** Node's own list leaves out upgraded connections. */
  readonly #sockets = new Set<Socket>();

  constructor(server: Server, runtime: Runtime) {
    this.#server = server;
    this.#runtime = runtime;
    server.on('connection', (socket: Socket) => {
      this.#sockets.add(socket);
      socket.once('close', () => this.#sockets.delete(socket));
    });
  }

  /** `starting` is work that may still start providers. */
  async run(starting: Promise<unknown>): Promise<void> {
    const { traffic, settings, container, contexts } = this.#runtime;
    const { delayMs, drainMs } = settings.shutdown;
    traffic.beginClosing();
    if (delayMs > 0) await sleep(delayMs);

    // node:http's own close() would also destroy connections whose answer has ended but is still on its way out.
    if (this.#server.listening) NetServer.prototype.close.call(this.#server);
    if (!(await this.#drain(drainMs))) await this.#cutOff();
    await starting;
    await container.stop();

    // Upgraded connections belong to a provider, which has now had its chance to end them politely.
    for (const socket of this.#sockets) socket.destroy();
    this.#server.close();
    contexts.switchOff();
  }

  /** Whether all requests ended in time. */
  async #drain(limitMs: number): Promise<boolean> {
    const { traffic } = this.#runtime;
    const giveUpAt = performance.now() + limitMs;
    // A request may already lie in a socket's buffer, where it makes the connection look idle.
    if (this.#sockets.size > 0) await sleep(POLL_MS);
    for (;;) {
      const held = [...traffic.held];
      for (const { ending } of held) {
        const { interrupt } = ending;
        ending.interrupt = undefined;
        interrupt?.();
      }
      const isFlushing = traffic.hasUnwatched || held.some(({ res }) => res.writableEnded && !res.destroyed);
      if (!isFlushing) this.#server.closeIdleConnections();
      if (held.length === 0 && !traffic.hasUnwatched) return true;
      if (performance.now() >= giveUpAt) return false;
      await sleep(POLL_MS);
    }
  }

  async #cutOff(): Promise<void> {
    for (const exchange of this.#runtime.traffic.held) {
      exchange.log('warn', `The app is closing, and this request did not finish in time: it is in ${exchange.step}.`);
      exchange.ending.stopWaiting();
      if (!exchange.ending.closed) exchange.req.socket.destroy();
    }
    await this.#drain(CUT_OFF_MS);
  }
}
