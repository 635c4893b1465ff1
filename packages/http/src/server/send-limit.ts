import type { Socket } from 'node:net';
import type { ActiveRequest } from '../chain/stage';
import type { Runtime } from '../dispatch/runtime';
import { bytesSentBy } from '../node-internals/bytes-sent';

interface Reading {
  readonly sent: number;
  /** How long the client has taken nothing. It is counted in checks, so that a pause of this process does not count. */
  readonly idleMs: number;
}

/** Cuts the connections whose client has taken nothing of a waiting response for `sendMs`. It returns the way to stop. */
export function enforceSendLimit({ settings, openRequests }: Runtime): () => void {
  const { sendMs } = settings.limits;
  if (sendMs === Infinity) return () => {};
  const intervalMs = Math.min(Math.ceil(sendMs / 4), 1000);
  const readings = new WeakMap<Socket, Reading>();

  const cut = (request: ActiveRequest): void => {
    const reason = `The client has read nothing for ${sendMs} ms, so its connection was cut.`;
    request.enter(() => request.log('warn', reason));
    request.req.socket.destroy(new Error(reason));
  };

  /** Node's own timer sees progress inside a large write, but may take twice its time to find that there is none. */
  const leaveToTimer = (request: ActiveRequest): void => {
    const { res, req } = request;
    if (req.socket.timeout) return;
    req.socket.setTimeout(sendMs);
    res.once('timeout', () => (req.socket.writableLength > 0 ? cut(request) : req.socket.setTimeout(0)));
  };

  const countSent = ({ res, req: { socket } }: ActiveRequest): number | undefined => {
    // Bun keeps the unsent bytes with the response, and counts them down as they leave.
    if (socket.writableLength === 0) return socket.bytesWritten - res.writableLength;
    return settings.nodeShortcuts ? bytesSentBy(socket) : undefined;
  };

  const check = (request: ActiveRequest): void => {
    const { res, req } = request;
    const { socket } = req;
    // The response may wait behind another, or be a host's by now.
    if (res.socket !== socket || socket.destroyed || request.routing.isPassedOn) return;
    if (res.writableLength === 0) return void readings.delete(socket);
    const counted = countSent(request);
    if (counted === undefined && typeof socket.setTimeout === 'function') return leaveToTimer(request);

    const last = readings.get(socket);
    // A connection that is a plain stream shows progress only by having less to write.
    const sent = counted ?? -socket.writableLength;
    const idleMs = last && sent <= last.sent ? last.idleMs + intervalMs : 0;
    readings.set(socket, { sent, idleMs });
    if (idleMs >= sendMs) cut(request);
  };

  const timer = setInterval(() => openRequests.watched.forEach(check), intervalMs).unref();
  return () => clearInterval(timer);
}
