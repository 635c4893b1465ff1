import { IncomingMessage } from 'node:http';

/** Node's private names, the ones that its own `optimizeEmptyRequests` sets. test/app/node-shortcuts.test.ts pins them. */
interface Internals {
  _dumped: boolean;
  _dump(): void;
  readonly _readableState: Record<'ended' | 'endEmitted' | 'destroyed' | 'closed' | 'closeEmitted', boolean>;
}

type Request = IncomingMessage & Internals;

/**
 * After each answer Node drains the request, which takes several turns of the tick queue even if it has no body. When
 * there is nothing to drain and nobody listens, this goes straight to the state that those turns end in.
 */
export function skipIdleDrain(prototype: IncomingMessage): void {
  (prototype as Request)._dump = function (this: Request): void {
    if (!this.complete || this.readableLength > 0 || isListenedTo(this)) {
      return (IncomingMessage.prototype as Request)._dump.call(this);
    }
    const state = this._readableState;
    this._dumped = state.ended = state.endEmitted = state.destroyed = state.closed = state.closeEmitted = true;
  };
}

function isListenedTo(req: IncomingMessage): boolean {
  return req.listenerCount('end') + req.listenerCount('close') + req.listenerCount('readable') > 0;
}
