import type { Exchange } from '../chain/exchange';
import { Reply, SEND } from '../contracts/reply';
import { Outlet } from './outlet';
import { endWithoutBody, isBodiless } from './payload';
import { formatEvent, type ServerEvent } from './server-event';
import { destroyStream, holdErrors, isStream, toReadable } from './stream-source';

export type { ServerEvent };

type Events = AsyncIterable<ServerEvent | string>;

/** Well under the minute after which proxies tend to drop a silent connection. */
const KEEP_ALIVE_MS = 15_000;

/**
 * Answers with server-sent events. A string is short for `{ data }`. The iterator is closed when the client leaves or
 * the app closes; a source that waits for long should also watch `ctx.signal`.
 *
 * @example
 * async function* prices() {
 *   for await (const price of feed) yield { event: 'price', id: price.id, data: price };
 * }
 * return sse(prices());
 */
export function sse(events: AsyncIterable<ServerEvent | string>): Reply {
  if (typeof events?.[Symbol.asyncIterator] !== 'function') {
    throw new TypeError(
      'sse() takes an async iterable, such as what calling an async generator function gives. An Observable is none: write its values to a Readable.',
    );
  }
  return new EventStream(events);
}

export class EventStream extends Reply {
  readonly #events: Events;
  #iterator: AsyncIterator<ServerEvent | string> | undefined = undefined;
  #isClosed = false;

  constructor(events: Events) {
    super();
    this.#events = isStream(events) ? toReadable(events) : events;
    if (isStream(this.#events)) holdErrors(this.#events);
  }

  [SEND](exchange: Exchange): void {
    const { req, res, ending } = exchange;
    // A 204 is how a server tells an EventSource to stop reconnecting.
    if (isBodiless(res.statusCode)) {
      this.close(exchange);
      return endWithoutBody(res);
    }
    res.setHeader('Content-Type', 'text/event-stream; charset=utf-8');
    // no-transform keeps compression, here or in a proxy, from holding events back. The other header is for nginx.
    if (!res.hasHeader('cache-control')) res.setHeader('Cache-Control', 'no-cache, no-transform');
    res.setHeader('X-Accel-Buffering', 'no');
    if (req.method === 'HEAD' || exchange.runtime.traffic.closing) return this.#end(exchange);

    res.flushHeaders();
    ending.interrupt = () => {
      this.#end(exchange);
      ending.abort(new DOMException('The app is closing.', 'AbortError'));
    };
    // Not returned: a source that never yields again must not hold the request open.
    void this.#pump(exchange);
  }

  /** Closes the source, whether or not it was ever read. */
  close(exchange: Exchange): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    // A stream's iterator would wait for the next chunk before it took notice.
    if (isStream(this.#events)) return destroyStream(this.#events);
    new Promise((resolve) => resolve(this.#iterate().return?.())).catch((err: unknown) =>
      exchange.log('error', 'Closing the source of an event stream failed.', { err }),
    );
  }

  async #pump(exchange: Exchange): Promise<void> {
    const { res } = exchange;
    const send = (text: string): Promise<void> | undefined => {
      const drained = outlet.write(text);
      // The compression middleware adds this method.
      (res as { flush?: () => void }).flush?.();
      return drained;
    };
    let isWriting = false;
    const keepAlive = setInterval(() => isWriting || this.#isClosed || send(':\n\n'), KEEP_ALIVE_MS).unref();
    const outlet = new Outlet(exchange, () => {
      clearInterval(keepAlive);
      this.close(exchange);
    });

    try {
      while (!this.#isClosed) {
        const { done, value } = await this.#iterate().next();
        if (done || this.#isClosed) break;
        isWriting = true;
        await send(formatEvent(value));
        isWriting = false;
      }
      this.#end(exchange);
    } catch (error) {
      if (!this.#isClosed) exchange.fail(error);
      else if (!isCausedByClosing(error))
        exchange.log('error', 'The source of an event stream failed.', { err: error });
    }
  }

  #iterate(): AsyncIterator<ServerEvent | string> {
    return (this.#iterator ??= this.#events[Symbol.asyncIterator]());
  }

  #end(exchange: Exchange): void {
    if (this.#isClosed) return;
    this.close(exchange);
    exchange.res.end();
  }
}

function isCausedByClosing(error: unknown): boolean {
  const { name, code } = (error ?? {}) as { name?: unknown; code?: unknown };
  return name === 'AbortError' || code === 'ERR_STREAM_PREMATURE_CLOSE';
}
