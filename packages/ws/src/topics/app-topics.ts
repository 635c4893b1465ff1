import { describeValue, isThenable, type Logger } from '@tramline/http';
import { eventFrame } from '../frames';
import type { SocketLimits } from '../options';
import type { Broker, BrokerConnection } from './broker';
import { TopicEvents, type Subscriber } from './topic-events';
import { Topics } from './topics';

/** Knows who follows each topic in this process, and exchanges what is published with the other instances. */
export class AppTopics extends Topics {
  readonly #subscribers = new Map<string, Set<Subscriber>>();
  readonly #streams = new Set<TopicEvents>();
  /** Tells this instance's own messages from the others', since its subscribers have had those already. */
  readonly #instance = crypto.randomUUID();
  #connection: BrokerConnection | undefined = undefined;

  constructor(
    private readonly broker: Broker | null,
    private readonly limits: Required<SocketLimits>,
    private readonly logger: Logger,
  ) {
    super();
  }

  async onStart(): Promise<void> {
    this.#connection = await this.broker?.connect((message) => this.#receive(message), this.logger);
  }

  async onStop(): Promise<void> {
    const connection = this.#connection;
    this.#connection = undefined;
    for (const stream of this.#streams) stream.end();
    await connection?.close();
  }

  publish(topic: string, event: string, data?: unknown): void {
    assertTopic(topic);
    const frame = eventFrame(event, data);
    this.#deliver(topic, frame);
    if (!this.#connection) return;
    const report = (err: unknown): void => this.logger.error({ err, topic }, 'The broker could not publish.');
    try {
      // JSON has no raw line breaks, so the frame can follow its address as it is.
      const sent = this.#connection.publish(`${JSON.stringify([this.#instance, topic])}\n${frame}`);
      if (isThenable(sent)) sent.then(undefined, report);
    } catch (error) {
      report(error);
    }
  }

  events(topic: string): TopicEvents {
    const stream = new TopicEvents(topic, this.limits.unsentBytes, () => {
      this.unsubscribe(topic, stream);
      this.#streams.delete(stream);
    });
    this.subscribe(topic, stream);
    this.#streams.add(stream);
    return stream;
  }

  isSubscribed(topic: string, subscriber: Subscriber): boolean {
    return this.#subscribers.get(topic)?.has(subscriber) === true;
  }

  subscribe(topic: string, subscriber: Subscriber): void {
    assertTopic(topic);
    this.#subscribers.set(topic, (this.#subscribers.get(topic) ?? new Set()).add(subscriber));
  }

  unsubscribe(topic: string, subscriber: Subscriber): void {
    const subscribers = this.#subscribers.get(topic);
    if (subscribers?.delete(subscriber) && subscribers.size === 0) this.#subscribers.delete(topic);
  }

  #deliver(topic: string, frame: string): void {
    const subscribers = this.#subscribers.get(topic);
    if (!subscribers) return;
    // All sockets write these same bytes.
    const bytes = Buffer.from(frame);
    for (const subscriber of subscribers) subscriber.deliver(bytes);
  }

  #receive(message: string): void {
    const [instance, topic, frame] = readMessage(message) ?? [];
    if (frame === undefined) this.logger.warn({}, 'The broker gave a message that no instance sent. It was dropped.');
    else if (instance !== this.#instance) this.#deliver(topic!, frame);
  }
}

function readMessage(message: string): [instance: string, topic: string, frame: string] | undefined {
  try {
    const split = message.indexOf('\n');
    const [instance, topic] = JSON.parse(message.slice(0, split)) as [string, string];
    return split > 0 ? [instance, topic, message.slice(split + 1)] : undefined;
  } catch {
    return undefined;
  }
}

/** The number 7 and the text '7' would be two topics, and nobody would notice. */
function assertTopic(topic: unknown): void {
  if (typeof topic !== 'string') throw new TypeError(`A topic must be a string, not ${describeValue(topic)}.`);
}
