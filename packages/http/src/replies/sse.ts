import type { ActiveRequest } from '../chain/stage';
import { DISCARD, MAP_DATA, Reply, SEND } from '../contracts/reply';
import { endWithoutBody, isBodiless } from '../response/payload';
import { ResponseWriter } from '../response/response-writer';
import { destroyStream, holdErrors, isStream, toReadable } from '../serialize/stream-source';
import { formatEvent, mapData, type ServerEvent } from './server-event';

export type { ServerEvent };

type Events = AsyncIterable<ServerEvent | string>;

/** Well under the minute after which proxies tend to drop a silent connection. */
const KEEP_ALIVE_MS = 15_000;

/**
 * Responds with server-sent events. A string is short for `{ data }`. The iterator is closed when the client leaves or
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

class EventStream extends Reply {
  readonly #events: Events;
  #iterator: AsyncIterator<ServerEvent | string> | undefined = undefined;
  #isClosed = false;
  #map: ((data: unknown) => unknown) | undefined = undefined;

  constructor(events: Events) {
    super();
    this.#events = isStream(events) ? toReadable(events) : events;
    if (isStream(this.#events)) holdErrors(this.#events);
  }

  [SEND](request: ActiveRequest): void {
    const { req, res, end } = request;
    // A 204 is how a server tells an EventSource to stop reconnecting.
    if (isBodiless(res.statusCode)) {
      this[DISCARD](request);
      return endWithoutBody(res);
    }
    res.setHeader('Content-Type', 'text/event-stream; charset=utf-8');
    // no-transform keeps compression, here or in a proxy, from holding events back. The other header is for nginx.
    if (!res.hasHeader('cache-control')) res.setHeader('Cache-Control', 'no-cache, no-transform');
    res.setHeader('X-Accel-Buffering', 'no');
    if (req.method === 'HEAD' || request.isAppClosing) return this.#end(request);

    res.flushHeaders();
    end.onAppClosing(() => this.#end(request));
    // The promise is not returned, so that a source that never yields again does not hold the request open.
    void this.#pump(request);
  }

  override [MAP_DATA](map: (data: unknown) => unknown): void {
    this.#map = map;
  }

  /** Closes the source, whether or not it was ever read. */
  override [DISCARD](request: ActiveRequest): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    // A stream is destroyed directly, because its iterator would close only after the next chunk.
    if (isStream(this.#events)) return destroyStream(this.#events);
    new Promise((resolve) => resolve(this.#iterate().return?.())).catch((err: unknown) =>
      request.log('error', 'Closing the source of an event stream failed.', { err }),
    );
  }

  async #pump(request: ActiveRequest): Promise<void> {
    const { res } = request;
    const send = (text: string): Promise<void> | undefined => {
      const drained = writer.write(text);
      // The compression middleware adds this method.
      (res as { flush?: () => void }).flush?.();
      return drained;
    };
    let isWriting = false;
    const keepAlive = setInterval(() => isWriting || this.#isClosed || send(':\n\n'), KEEP_ALIVE_MS).unref();
    const writer = new ResponseWriter(request, () => {
      clearInterval(keepAlive);
      this[DISCARD](request);
    });

    try {
      while (!this.#isClosed) {
        const { done, value } = await this.#iterate().next();
        if (done || this.#isClosed) break;
        const event = this.#map ? await mapData(value, this.#map) : value;
        if (this.#isClosed) break;
        isWriting = true;
        await send(formatEvent(event));
        isWriting = false;
      }
      this.#end(request);
    } catch (error) {
      if (!this.#isClosed) request.fail(error);
      else if (!isCausedByClosing(error)) request.log('error', 'The source of an event stream failed.', { err: error });
    }
  }

  #iterate(): AsyncIterator<ServerEvent | string> {
    return (this.#iterator ??= this.#events[Symbol.asyncIterator]());
  }

  #end(request: ActiveRequest): void {
    if (this.#isClosed) return;
    this[DISCARD](request);
    request.res.end();
  }
}

function isCausedByClosing(error: unknown): boolean {
  const { name, code } = (error ?? {}) as { name?: unknown; code?: unknown };
  return name === 'AbortError' || code === 'ERR_STREAM_PREMATURE_CLOSE';
}
