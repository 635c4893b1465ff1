/**
 * Inject it to send an event to every socket and event stream that follows a topic.
 *
 * @example
 * constructor(private readonly topics: Topics) {}
 * announce(text: string) {
 *   this.topics.publish('news', 'announced', { text });
 * }
 */
export abstract class Topics {
  /**
   * Serialises `data` once, under the output rules, and sends `{ event, data }` to those who follow the topic now, on
   * every instance. Each gets it at most once, and nothing is stored.
   */
  abstract publish(topic: string, event: string, data?: unknown): void;

  /** What is published to the topic from now on, for `sse()` or `for await`. */
  abstract events(topic: string): AsyncIterableIterator<{ event: string; data: unknown }>;
}
