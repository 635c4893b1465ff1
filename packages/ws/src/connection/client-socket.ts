import { TooManyRequestsError } from '@tramline/http';
import type { RawData, WebSocket } from 'ws';
import { eventFrame } from '../frames';
import { LiveSocket } from '../live-socket';
import type { SocketLimits } from '../options';
import type { AppTopics } from '../topics/app-topics';
import type { Subscriber } from '../topics/topic-events';
import { assertClosing, closeCodeOf, CLOSINGS, type Closing } from './close-codes';

/** How long a client that is silent, or whose server is shutting down, has to answer the close frame. */
const CLOSE_GRACE_MS = 1000;

const AS_TEXT = { binary: false };

/** What a socket tells its connection, and needs from it. */
export interface SocketOwner {
  readonly id: string;
  readonly shared: { readonly topics: AppTopics; readonly limits: Required<SocketLimits> };
  /** `undefined` stands for a binary message. */
  onMessage(text: string | undefined): void;
  /** Called once, as soon as either side has begun to close. */
  onClosing(by: 'client' | 'server'): void;
  /** The TCP connection is gone too. */
  onClosed(): void;
  log(level: 'warn', message: string, fields: object): void;
}

const CLIENT = Symbol('tramline.clientSocket');

type Linked = WebSocket & { [CLIENT]: ClientSocket };

/** The side of a connection that faces the client: it sends, follows topics and closes. */
export class ClientSocket extends LiveSocket implements Subscriber {
  readonly #owner: SocketOwner;
  #ws: WebSocket | undefined = undefined;
  #topics: string[] | undefined = undefined;
  #closeCode: number | undefined = undefined;
  #owesAnswer = false;

  constructor(owner: SocketOwner) {
    super();
    this.#owner = owner;
  }

  /** All sockets share these listeners, because closures would take more memory than the rest of an idle connection. */
  static readonly #listeners = Object.entries({
    message(this: Linked, data: RawData, isBinary: boolean) {
      const socket = this[CLIENT];
      socket.#owesAnswer = false;
      if (socket.#closeCode === undefined) socket.#owner.onMessage(isBinary ? undefined : data.toString());
    },
    pong(this: Linked) {
      this[CLIENT].#owesAnswer = false;
    },
    // ws has answered the ping, and a client that never reads could pile those answers up.
    ping(this: Linked) {
      this[CLIENT].#checkUnsent();
    },
    error(this: Linked, error: Error) {
      this[CLIENT].#noteClosedFor([closeCodeOf(error), `${error.message}.`]);
    },
    close(this: Linked, code: number) {
      this[CLIENT].#noteClosing(code, 'client');
      this[CLIENT].#owner.onClosed();
    },
  });

  attach(ws: WebSocket): void {
    this.#ws = Object.assign(ws, { [CLIENT]: this });
    for (const [event, listener] of ClientSocket.#listeners) ws.on(event, listener as () => void);
  }

  get id(): string {
    return this.#owner.id;
  }

  get closeCode(): number | undefined {
    return this.#closeCode;
  }

  get isAttached(): boolean {
    return this.#ws !== undefined;
  }

  get isClosed(): boolean {
    return this.#ws!.readyState === this.#ws!.CLOSED;
  }

  send(event: string, data?: unknown): void {
    this.deliver(eventFrame(event, data));
  }

  /** The limit is checked before a frame is added, so that one large frame does not end a healthy connection. */
  deliver(frame: string | Buffer): void {
    this.#checkUnsent();
    if (this.#closeCode === undefined) this.#ws!.send(frame, AS_TEXT);
  }

  subscribe(topic: string): void {
    const { topics, limits } = this.#owner.shared;
    if (this.#closeCode !== undefined || topics.isSubscribed(topic, this)) return;
    if ((this.#topics?.length ?? 0) >= limits.topics)
      throw new TooManyRequestsError(`A connection can follow at most ${limits.topics} topics.`);
    topics.subscribe(topic, this);
    // `push` would reserve room for 17.
    this.#topics = this.#topics?.concat(topic) ?? [topic];
  }

  unsubscribe(topic: string): void {
    this.#owner.shared.topics.unsubscribe(topic, this);
    this.#topics = this.#topics?.filter((each) => each !== topic);
  }

  close(code = 1000, reason = ''): void {
    assertClosing(code, reason);
    this.#ws!.close(code, reason);
    this.#noteClosing(code, 'server');
  }

  /** Closes because the client has passed a limit. */
  closeFor(closing: Closing): void {
    this.#ws!.close(...closing);
    this.#noteClosedFor(closing);
  }

  /** ws would wait half a minute for the client's close frame. */
  cutSoon(): void {
    if (this.isClosed) return;
    const timer = setTimeout(() => this.cut(), CLOSE_GRACE_MS);
    this.#ws!.once('close', () => clearTimeout(timer));
  }

  cut(): void {
    this.#ws!.terminate();
  }

  /** Reads nothing more in this turn of the event loop, and then calls back. */
  pauseOnce(then: () => void): void {
    this.#ws!.pause();
    setImmediate(() => {
      then();
      this.#ws!.resume();
    });
  }

  checkHeartbeat(): void {
    if (this.#closeCode !== undefined) return;
    if (this.#owesAnswer) {
      this.closeFor(CLOSINGS.silent);
      return this.cutSoon();
    }
    this.#owesAnswer = true;
    this.#ws!.ping();
  }

  #checkUnsent(): void {
    if (this.#closeCode !== undefined) return;
    if (this.#ws!.bufferedAmount > this.#owner.shared.limits.unsentBytes) this.closeFor(CLOSINGS.slowReader);
  }

  #noteClosedFor([closeCode, reason]: Closing): void {
    if (this.#closeCode === undefined) this.#owner.log('warn', `The connection was closed. ${reason}`, { closeCode });
    this.#noteClosing(closeCode, 'server');
  }

  #noteClosing(code: number, by: 'client' | 'server'): void {
    if (this.#closeCode !== undefined) return;
    this.#closeCode = code;
    for (const topic of this.#topics ?? []) this.#owner.shared.topics.unsubscribe(topic, this);
    this.#topics = undefined;
    this.#owner.onClosing(by);
  }
}
