// serverless-http, and the adapters like it, make a request from an event. They give the response a plain object for a
// socket, and read the status, headers and bytes back from it. No server then does what node:http would.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Stream } from 'node:stream';
import { setImmediate } from 'node:timers';
import { Exchange } from '../dispatch/exchange';
import { linkOf } from '../state/request-link';

export function isFromEvent(res: ServerResponse): boolean {
  return Boolean(res.socket) && !(res.socket instanceof Stream);
}

/** Runs `dispatch`, and keeps the invocation open until the request's finalizers and providers are done. */
export function dispatchEvent(
  req: IncomingMessage & { body?: unknown },
  res: ServerResponse,
  dispatch: () => void,
): void {
  // The adapter sets the bytes here, and an empty body is no body.
  if (Buffer.isBuffer(req.body) && req.body.length === 0) req.body = undefined;
  // Node keeps the headers that `writeHead` is given only once some header has been set.
  if (!res.headersSent && res.getHeaderNames().length === 0) res.setHeader('x-set', '').removeHeader('x-set');
  closeWhenDestroyed(res);

  // These are queued first, so that no later step of the request can take the response for a promise.
  const stopBeingAwaitable = (): void => void Reflect.deleteProperty(res, 'then');
  queueMicrotask(stopBeingAwaitable);
  process.nextTick(stopBeingAwaitable);
  dispatch();

  // A host may freeze the process as soon as the adapter returns. serverless-http awaits the response object right
  // after this call, and that is the only point at which it can be held without changing what the response does.
  const exchange = linkOf(req);
  if (!(exchange instanceof Exchange)) return;
  const released = new Promise<void>((resolve) => exchange.end.whenReleased(resolve));
  const then = (resolve: (res: ServerResponse) => void, reject: (error: Error) => void): void => {
    const settle = (): void => (res.writableEnded ? resolve(res) : reject(new Error('The response was cut off.')));
    // The framework and the adapter each leave work for the end of the event loop's turn, which holds the request.
    void released.then(() => setImmediate(settle));
  };
  Object.defineProperty(res, 'then', { value: then, configurable: true });
}

/** The stand-in socket tells nobody that it was destroyed, and the invocation would wait for ever. */
function closeWhenDestroyed(res: ServerResponse): void {
  const { destroy } = res;
  res.destroy = (error) => {
    if (!res.destroyed) process.nextTick(() => res.emit('close'));
    return destroy.call(res, error);
  };
}
