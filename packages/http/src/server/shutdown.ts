import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Runtime } from '../chain/chain';

const POLL_MS = 10;

/** How long requests that were cut off get for their finalizers and providers. */
const CUT_OFF_MS = 1000;

/** Takes an app down without failing a request that can still be answered. */
export class Shutdown {
  /** Set once the providers are stopping, and can serve no more requests. */
  hasStopped = false;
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

  /** `starting` is work that may still start providers, or the server. */
  async run(starting: Promise<unknown>): Promise<void> {
    const { traffic, settings, container, contexts } = this.#runtime;
    const { delayMs, drainMs } = settings.shutdown;
    traffic.beginClosing();
    if (delayMs > 0) await sleep(delayMs);

    await starting;
    if (this.#server.listening) this.#stopAccepting();
    if (!(await this.#drain(drainMs))) await this.#cutOff();
    this.hasStopped = true;
    await container.stop();

    // Upgraded connections belong to a provider, which has now had its chance to end them politely.
    for (const socket of this.#sockets) socket.destroy();
    contexts.switchOff();
  }

  /** close() calls closeIdleConnections(), which also destroys those whose answer has ended but is still on its way. */
  #stopAccepting(): void {
    const { closeIdleConnections } = this.#server;
    Object.assign(this.#server, { closeIdleConnections: () => {} }).close();
    Object.assign(this.#server, { closeIdleConnections });
  }

  /** Whether all requests ended in time. */
  async #drain(limitMs: number): Promise<boolean> {
    const { traffic } = this.#runtime;
    const giveUpAt = performance.now() + limitMs;
    // A request may already lie in a socket's buffer, where it makes the connection look idle.
    if (this.#sockets.size > 0) await sleep(POLL_MS);
    for (;;) {
      const held = [...traffic.held];
      for (const exchange of held) {
        const { interrupt } = exchange.ending;
        exchange.ending.interrupt = undefined;
        if (interrupt) exchange.enter(interrupt);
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
