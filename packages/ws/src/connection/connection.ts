import { NotFoundError, type ActiveRequest } from '@tramline/http';
import { AsyncResource } from 'node:async_hooks';
import type { WebSocket } from 'ws';
import { Backlog } from '../backlog';
import { idOfRefused, readFrame, type Frame, type FrameId } from '../frames';
import { ClientSocket, type SocketOwner } from './client-socket';
import { CLOSINGS } from './close-codes';
import type { ComposedSocket } from './compose-socket';
import { errorFrame } from './error-frames';
import { HandlerCall, type CallOwner, type Handler } from './handler-call';
import type { Upgrade } from './handler-context';
import { PathOfUpgrade } from './kept-upgrade';
import type { OpenConnection } from './open-connections';

/**
 * - `open`: messages are taken.
 * - `draining`: the app is closing. The messages that have come are answered, and then the socket is closed.
 * - `closing`: the socket is closed. The last messages are handled, and then `@OnClose`.
 * - `closed`: `@OnClose` has been called.
 * - `stopping` and `stopped`: its request-scoped providers are stopped.
 */
type Phase = 'open' | 'draining' | 'closing' | 'closed' | 'stopping' | 'stopped';

interface Opening {
  readonly handshake: () => WebSocket | undefined;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

/** Runs the handlers of one client, one at a time: `@OnOpen`, its messages in their order, and `@OnClose`. */
export class Connection implements SocketOwner, CallOwner, OpenConnection {
  readonly socket = new ClientSocket(this);
  upgrade: Upgrade;
  readonly shared: ComposedSocket;
  /** Holds any store that the upgrade's middleware has entered. */
  readonly #asyncContext: AsyncResource;
  #phase: Phase = 'open';
  #opening: Opening | undefined = undefined;
  #waiting: Backlog<string | undefined> | undefined = undefined;
  #aborter: AbortController | undefined = undefined;
  #isBusy = false;
  #isAdvancing = false;

  constructor(upgrade: ActiveRequest, shared: ComposedSocket) {
    this.upgrade = upgrade;
    this.shared = shared;
    // The request itself is left out of that context, which would keep it in memory.
    this.#asyncContext = shared.runtime.contexts.run(undefined as never, () => new AsyncResource('TRAMLINE_SOCKET'));
  }

  get id(): string {
    return this.upgrade.id;
  }

  get signal(): AbortSignal {
    this.#aborter ??= new AbortController();
    if (this.socket.closeCode !== undefined) this.#abort();
    return this.#aborter.signal;
  }

  log(...line: Parameters<Upgrade['log']>): void {
    this.upgrade.log(...line);
  }

  // Opening

  /** Settles once the upgrade has its 101, or rejects with the error that it should have instead. */
  open(handshake: Opening['handshake']): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#opening = { handshake, resolve, reject };
      if (this.shared.open) this.#call(this.shared.open);
      else this.handshake();
    });
  }

  handshake(): boolean {
    const ws = this.#opening!.handshake();
    this.#opening!.resolve();
    this.#opening = undefined;
    if (!ws) return false;
    const request = this.upgrade as ActiveRequest;
    request.scope.isTakenOver = true;
    if (!this.shared.keepsRequest()) this.upgrade = new PathOfUpgrade(request, this.shared.runtime);
    this.socket.attach(ws);
    this.shared.connections.add(this);
    return true;
  }

  refuse(error: unknown): void {
    this.#opening?.reject(error);
  }

  // Messages

  onMessage(text: string | undefined): void {
    if (this.#phase !== 'open') return;
    if (!this.#isBusy) return this.#asyncContext.runInAsyncScope(this.#handle, this, text);
    const wasFlooded = this.#isFlooded;
    (this.#waiting ??= new Backlog()).push(text);
    // One read from the network can hold thousands of messages, which quick handlers work off before the next.
    if (this.#isFlooded && !wasFlooded)
      this.socket.pauseOnce(() => this.#isFlooded && this.socket.closeFor(CLOSINGS.flood));
  }

  onCallFinished(): void {
    this.#isBusy = false;
    if (this.#waiting || this.#phase !== 'open') this.#asyncContext.runInAsyncScope(this.#advance, this);
  }

  get #isFlooded(): boolean {
    const { waitingMessages, waitingBytes } = this.shared.limits;
    const { length, bytes } = this.#waiting ?? { length: 0, bytes: 0 };
    // One message may be as large as `messageBytes` allows.
    return length > waitingMessages || (length > 1 && bytes > waitingBytes);
  }

  #handle(text: string | undefined): void {
    let frame: Frame;
    try {
      frame = readFrame(text, this.shared.runtime.settings.limits.depth);
    } catch (error) {
      return this.socket.deliver(errorFrame(this, error, idOfRefused(text)));
    }
    const handler = this.shared.messages.get(frame.event);
    if (handler) return this.#call(handler, frame.data, frame.id);
    const unknown = new NotFoundError(`No handler takes the event ${JSON.stringify(frame.event.slice(0, 100))}.`);
    this.socket.deliver(errorFrame(this, unknown, frame.id));
  }

  #call(handler: Handler, data?: unknown, id?: FrameId): void {
    this.#isBusy = true;
    new HandlerCall(this, handler, data, id).run();
  }

  /** It is a loop, because many waiting messages with synchronous handlers would overflow the stack. */
  #advance(): void {
    if (this.#isAdvancing) return;
    this.#isAdvancing = true;
    while (!this.#isBusy && this.#step());
    this.#isAdvancing = false;
  }

  /** Does the next thing, and returns whether there may be another. */
  #step(): boolean {
    if (this.#waiting?.length) this.#handle(this.#waiting.take());
    else if (this.#waiting) this.#waiting = undefined;
    else if (this.#phase === 'draining') this.closeNow();
    else if (this.#phase === 'closing') {
      this.#phase = 'closed';
      if (this.shared.close) this.#call(this.shared.close);
    } else if (this.#phase === 'closed') void this.#stopProviders();
    else return false;
    return true;
  }

  // Closing

  onClosing(by: 'client' | 'server'): void {
    if (this.#phase === 'open' || this.#phase === 'draining') this.#phase = 'closing';
    // A client may send its last messages and leave at once. One that is turned away has no more to say.
    if (by === 'server') this.#waiting = undefined;
    // Not within the caller, which may be a `publish` that has yet to reach the other subscribers.
    process.nextTick(() => {
      this.#abort();
      this.#asyncContext.runInAsyncScope(this.#advance, this);
    });
  }

  onClosed(): void {
    if (this.#phase === 'stopped') this.shared.connections.delete(this);
  }

  checkHeartbeat(): void {
    this.socket.checkHeartbeat();
  }

  closeWhenIdle(): void {
    if (this.#phase !== 'open') return this.socket.cutSoon();
    this.#phase = 'draining';
    this.#asyncContext.runInAsyncScope(this.#advance, this);
  }

  closeNow(): void {
    if (this.#phase !== 'draining') return;
    this.socket.close(...CLOSINGS.shutdown);
    this.socket.cutSoon();
  }

  abandon(): Promise<void> {
    const skipped = this.shared.close && this.#phase === 'closing' ? ' Its @OnClose does not run.' : '';
    if (this.#isBusy)
      this.log('warn', `The app is closing, and a handler of this socket did not finish in time.${skipped}`);
    this.#waiting = undefined;
    this.socket.cut();
    return this.#stopProviders();
  }

  #abort(): void {
    this.#aborter?.abort(new DOMException('The connection has closed.', 'AbortError'));
  }

  async #stopProviders(): Promise<void> {
    this.#phase = 'stopping';
    await this.upgrade.scope.stop((err, message) => this.log('error', message, { err }));
    this.#phase = 'stopped';
    if (this.socket.isClosed) this.shared.connections.delete(this);
  }
}
