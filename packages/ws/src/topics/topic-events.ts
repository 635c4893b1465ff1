import { Backlog } from '../backlog';

/** A socket or an event stream that follows a topic. */
export interface Subscriber {
  deliver(frame: Buffer): void;
}

interface TopicEvent {
  event: string;
  data: unknown;
}

type Next = IteratorResult<TopicEvent, undefined>;

const DONE: Next = { done: true, value: undefined };

/** One reader of a topic. A generator would not do: it cannot be closed while it waits for an event. */
export class TopicEvents implements Subscriber, AsyncIterableIterator<TopicEvent> {
  #unread = new Backlog();
  readonly #readers: ((next: Next) => void)[] = [];
  #isEnded = false;
  #error: Error | undefined = undefined;

  constructor(
    private readonly topic: string,
    private readonly maxUnreadBytes: number,
    private readonly unsubscribe: () => void,
  ) {}

  deliver(frame: Buffer): void {
    const reader = this.#readers.shift();
    if (reader) return reader(nextOf(frame.toString()));
    if (this.#unread.bytes <= this.maxUnreadBytes) return this.#unread.push(frame.toString());
    void this.return();
    this.#error = new Error(
      `A reader of the topic ${JSON.stringify(this.topic)} fell behind by more than limits.unsentBytes.`,
    );
  }

  /** What has been delivered can still be read. */
  end(): void {
    this.#isEnded = true;
    this.unsubscribe();
    for (const reader of this.#readers.splice(0)) reader(DONE);
  }

  async next(): Promise<Next> {
    if (this.#error) throw this.#error;
    if (this.#unread.length > 0) return nextOf(this.#unread.take());
    return this.#isEnded ? DONE : new Promise((resolve) => this.#readers.push(resolve));
  }

  async return(): Promise<Next> {
    this.#unread = new Backlog();
    this.end();
    return DONE;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}

/** Each reader gets its own copy, and the same whether the event came from this instance or another. */
function nextOf(frame: string): Next {
  return { done: false, value: JSON.parse(frame) as TopicEvent };
}
