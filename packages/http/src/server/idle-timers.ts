import type { Server } from 'node:http';
import { Socket } from 'node:net';

/** How late an idle connection's timer may start. Node itself allows a second more than it announces. */
const DELAY_MS = 100;

const OWED_MS = Symbol('tramline.owedMs');
const IS_QUEUED = Symbol('tramline.isQueued');

interface Connection extends Socket {
  /** The response that is under way. */
  _httpMessage?: object | null;
  [OWED_MS]: number;
  [IS_QUEUED]: boolean;
}

/**
 * Node makes a keep-alive timer after every answer, and clears it at the next request. This puts off making it for a
 * moment, in which a busy connection has its next request and so needs none. Other timeouts are set at once.
 */
export function deferIdleTimers(server: Server, event: 'connection' | 'secureConnection'): void {
  const queue: Connection[] = [];

  function setOrOwe(this: Connection, milliseconds: number, callback?: () => void): Connection {
    const isIdleTimer = milliseconds >= server.keepAliveTimeout && this._httpMessage === null;
    this[OWED_MS] = 0;
    if (callback !== undefined || this.timeout || (milliseconds !== 0 && !isIdleTimer)) {
      return setNow(this, milliseconds, callback);
    }
    this[OWED_MS] = milliseconds;
    if (!this[IS_QUEUED] && queue.push(this) === 1) setTimeout(startOwed, DELAY_MS).unref();
    this[IS_QUEUED] = true;
    return this;
  }

  function startOwed(): void {
    for (const connection of queue.splice(0)) {
      connection[IS_QUEUED] = false;
      if (connection[OWED_MS] > 0) setNow(connection, connection[OWED_MS]);
    }
  }

  server.on(event, (connection: Connection) => {
    // Any duplex stream may be emitted as a connection. It has no timer, or one of its own.
    if (connection.setTimeout !== Socket.prototype.setTimeout) return;
    connection[OWED_MS] = 0;
    connection[IS_QUEUED] = false;
    connection.setTimeout = setOrOwe;
  });
}

function setNow(connection: Connection, milliseconds: number, callback?: () => void): Connection {
  return Socket.prototype.setTimeout.call(connection, milliseconds, callback) as Connection;
}
