import type { Socket } from 'node:net';
import type { Runtime } from '../chain/chain';
import { OWNER } from '../message/owner';

/** Node's private counters. Without them, one large write shows no progress until all of it has been taken. */
interface Handle {
  readonly bytesWritten: number;
  readonly writeQueueSize: number;
  /** Under TLS, the TCP connection. */
  readonly _parent?: Handle;
}

interface Reading {
  readonly sent: number;
  /** When the client last took something, or had nothing waiting for it. */
  readonly since: number;
}

/** Cuts the connections whose client has taken nothing of a waiting response for `sendMs`. It returns the way to stop. */
export function enforceSendLimit({ settings, traffic }: Runtime): () => void {
  const { sendMs } = settings.limits;
  if (sendMs === Infinity) return () => {};
  const readings = new WeakMap<Socket, Reading>();

  const check = (): void => {
    const now = performance.now();
    for (const exchange of traffic.held) {
      const { req, res } = exchange;
      const { socket } = req;
      // The response may wait behind another, or the request may have been passed on to a host.
      if (res.socket !== socket || socket.destroyed || req[OWNER] !== exchange) continue;
      const [last, sent] = [readings.get(socket), sentBy(socket)];
      const since = last && sent <= last.sent ? last.since : now;
      if (socket.writableLength > 0) readings.set(socket, { sent, since });
      else readings.delete(socket);
      if (socket.writableLength === 0 || now - since < sendMs) continue;
      const reason = `The client has read nothing for ${sendMs} ms, so its connection was cut.`;
      exchange.enter(() => exchange.log('warn', reason));
      socket.destroy(new Error(reason));
    }
  };
  const timer = setInterval(check, Math.min(sendMs / 4, 1000)).unref();
  return () => clearInterval(timer);
}

/** A number that grows as the client takes bytes. */
function sentBy(socket: Socket): number {
  const own = (socket as { _handle?: Handle })._handle;
  const handle = own?._parent ?? own;
  return typeof handle?.writeQueueSize === 'number'
    ? handle.bytesWritten - handle.writeQueueSize
    : -socket.writableLength;
}
