import { IncomingMessage, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { checkOnce } from './check';

/** Node's private names, the ones that its own `optimizeEmptyRequests` sets. test/app/node-shortcuts.test.ts pins them. */
interface Internals {
  _dumped: boolean;
  _dump(): void;
  readonly _readableState: Record<'ended' | 'endEmitted' | 'destroyed' | 'closed' | 'closeEmitted', boolean>;
}

type Request = IncomingMessage & Internals;

const canSkipDrain = checkOnce(() => {
  const sample = new IncomingMessage({} as Socket) as Request;
  if (typeof sample._dump !== 'function' || sample._dumped !== false) return false;
  markDrained(sample);
  return sample.readableEnded && sample.destroyed && sample.closed;
});

/**
 * After each response Node drains the request, which takes several ticks even if it has no body. When there is nothing
 * to drain and nothing listens, this sets the final state directly.
 */
export function skipIdleDrain(prototype: IncomingMessage): void {
  if (!canSkipDrain()) return;
  (prototype as Request)._dump = function (this: Request): void {
    if (!this.complete || this.readableLength > 0 || isListenedTo(this) || mayGainListener(this)) {
      return (IncomingMessage.prototype as Request)._dump.call(this);
    }
    markDrained(this);
  };
}

function markDrained(req: Request): void {
  const state = req._readableState;
  req._dumped = state.ended = state.endEmitted = state.destroyed = state.closed = state.closeEmitted = true;
}

function isListenedTo(req: IncomingMessage): boolean {
  return req.listenerCount('end') + req.listenerCount('close') + req.listenerCount('readable') > 0;
}

/** Node's own listener for the response's `finish` comes first. Any other, and those for `close`, run after this. */
function mayGainListener(req: IncomingMessage): boolean {
  const { res } = req as { res?: ServerResponse | null };
  // socket.io clears it.
  return res == null || res.listenerCount('finish') > 1 || res.listenerCount('close') > 0;
}
