import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

/** One listener a socket, however many requests are pipelined on it. */
const queuedOn = new WeakMap<Socket, Set<() => void>>();

/** Calls back once, never synchronously, when the response is complete or its connection is lost. */
export function onResponseClose(req: IncomingMessage, res: ServerResponse, callback: () => void): void {
  if (res.destroyed || req.socket.destroyed) return process.nextTick(callback);
  if (res.socket === req.socket) return void res.once('close', callback);

  // A response that waits behind another has no socket, and Node does not tell it when the connection goes.
  const queued = queueOf(req.socket);
  const close = (): void => void (queued.delete(close) && callback());
  queued.add(close);
  res.on('close', close);
}

function queueOf(socket: Socket): Set<() => void> {
  const known = queuedOn.get(socket);
  if (known) return known;
  const queued = new Set<() => void>();
  queuedOn.set(socket, queued);
  socket.on('close', () => queued.forEach((close) => close()));
  return queued;
}
