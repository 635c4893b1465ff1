import type { Server } from 'node:http';
import { Socket } from 'node:net';
import { canReadCurrentResponse, type WithResponse } from './current-response';

/** How late an idle connection's timer may start. Node itself allows a second more than it announces. */
const DELAY_MS = 100;

const DEFERRED_MS = Symbol('tramline.deferredMs');
const IS_QUEUED = Symbol('tramline.isQueued');

interface Connection extends Socket, WithResponse {
  [DEFERRED_MS]: number;
  [IS_QUEUED]: boolean;
}

/**
 * Node makes a keep-alive timer after every response, and clears it at the next request. This delays making the timer.
 * A busy connection gets its next request during the delay, so it needs no timer. Other timeouts are set at once.
 */
export function deferIdleTimers(server: Server, event: 'connection' | 'secureConnection'): void {
  if (!canReadCurrentResponse()) return;
  const queue: Connection[] = [];

  function setOrDefer(this: Connection, milliseconds: number, callback?: () => void): Connection {
    const isIdleTimer = milliseconds >= server.keepAliveTimeout && this._httpMessage === null;
    this[DEFERRED_MS] = 0;
    if (callback !== undefined || this.timeout || (milliseconds !== 0 && !isIdleTimer)) {
      return setNow(this, milliseconds, callback);
    }
    this[DEFERRED_MS] = milliseconds;
    if (!this[IS_QUEUED] && queue.push(this) === 1) setTimeout(startDeferred, DELAY_MS).unref();
    this[IS_QUEUED] = true;
    return this;
  }

  function startDeferred(): void {
    for (const connection of queue.splice(0)) {
      connection[IS_QUEUED] = false;
      if (connection[DEFERRED_MS] > 0) setNow(connection, connection[DEFERRED_MS]);
    }
  }

  server.on(event, (connection: Connection) => {
    // Any duplex stream may be emitted as a connection. It has no timer, or one of its own.
    if (connection.setTimeout !== Socket.prototype.setTimeout) return;
    connection[DEFERRED_MS] = 0;
    connection[IS_QUEUED] = false;
    connection.setTimeout = setOrDefer;
  });
}

function setNow(connection: Connection, milliseconds: number, callback?: () => void): Connection {
  return Socket.prototype.setTimeout.call(connection, milliseconds, callback) as Connection;
}
