import type { Socket } from 'node:net';

/** Node's private counters. The public ones do not change during a large write until all of it has been sent. */
interface Handle {
  readonly bytesWritten?: unknown;
  readonly writeQueueSize?: unknown;
  /** Under TLS, the TCP connection. */
  readonly _parent?: Handle;
}

/** How many bytes the system has taken from a socket. Only a connected one has the counters, so each is checked. */
export function bytesSentBy(socket: Socket): number | undefined {
  const own = (socket as { _handle?: Handle })._handle;
  const { bytesWritten, writeQueueSize } = own?._parent ?? own ?? {};
  return typeof bytesWritten === 'number' && typeof writeQueueSize === 'number'
    ? bytesWritten - writeQueueSize
    : undefined;
}
