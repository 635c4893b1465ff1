import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Runtime } from '../dispatch/runtime';
import type { AppLifecycle } from '../plugins/lifecycle';
import type { PluginHost } from '../plugins/plugin-host';

const POLL_MS = 10;

/** How long requests that were cut off get for their finalizers and providers. */
const CUT_OFF_MS = 1000;

/** Takes an app down without failing a request that can still be answered. */
export class Shutdown {
  /** Set once the providers are stopping, and can serve no more requests. */
  hasStopped = false;
  readonly #server: Server;
  readonly #runtime: Runtime;
  readonly #lifecycle: AppLifecycle;
  readonly #pluginHost: PluginHost;
  /** Node's own list leaves out upgraded connections. */
  readonly #sockets = new Set<Socket>();

  constructor(server: Server, lifecycle: AppLifecycle, pluginHost: PluginHost) {
    this.#server = server;
    this.#lifecycle = lifecycle;
    this.#pluginHost = pluginHost;
    this.#runtime = pluginHost.runtime;
    const sockets = this.#sockets;
    // One function for all sockets, since a closure for each adds up when thousands are idle.
    function forget(this: Socket): void {
      sockets.delete(this);
    }
    server.on('connection', (socket: Socket) => sockets.add(socket.on('close', forget)));
  }

  /** `starting` is work that may still start providers, or the server. */
  async run(starting: Promise<unknown>): Promise<void> {
    const { openRequests, settings } = this.#runtime;
    const { delayMs, drainMs } = settings.shutdown;
    openRequests.beginClosing();
    await this.#lifecycle.beginClosing();
    if (delayMs > 0) await sleep(delayMs);

    await starting;
    if (this.#server.listening) this.#stopAccepting();
    this.#pluginHost.beginDrain();
    if (!(await this.#drain(drainMs))) await this.#cutOff();
    await this.#stopProviders();
  }

  /** Takes down an app whose boot has failed after its providers had started. It has served nothing. */
  async abandon(): Promise<void> {
    await this.#lifecycle.beginClosing();
    await this.#stopProviders();
  }

  async #stopProviders(): Promise<void> {
    const { container, contexts } = this.#runtime;
    this.hasStopped = true;
    this.#pluginHost.stop();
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

  /** Whether all requests, and the calls of plugins, ended in time. */
  async #drain(limitMs: number): Promise<boolean> {
    const { openRequests } = this.#runtime;
    const giveUpAt = performance.now() + limitMs;
    // A request may already lie in a socket's buffer, where it makes the connection look idle.
    if (this.#sockets.size > 0) await sleep(POLL_MS);
    for (;;) {
      const watched = [...openRequests.watched];
      for (const { end } of watched) end.stopEndlessResponse();
      const isFlushing = openRequests.hasUnwatched || watched.some(({ res }) => res.writableEnded && !res.destroyed);
      if (!isFlushing) this.#server.closeIdleConnections();
      if (watched.length === 0 && !openRequests.hasUnwatched && !this.#pluginHost.isBusy) return true;
      if (performance.now() >= giveUpAt) return false;
      await sleep(POLL_MS);
    }
  }

  async #cutOff(): Promise<void> {
    for (const request of this.#runtime.openRequests.watched) {
      request.log(
        'warn',
        `The app is closing, and this request did not finish in time: it is in ${request.state.step}.`,
      );
      request.end.stopWaiting();
      if (!request.end.isClosed) request.req.socket.destroy();
    }
    this.#pluginHost.cutOff();
    await this.#drain(CUT_OFF_MS);
  }
}
