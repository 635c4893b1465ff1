import { channel } from 'node:diagnostics_channel';
import type { Context } from '../contracts/context';
import type { Route } from '../message/route';
import type { Outcome } from '../contracts/steps';
import type { Exchange } from './exchange';

/** The message on the channels `tramline:request:start`, `tramline:request:error` and `tramline:request:end`. */
export interface RequestEvent {
  readonly ctx: Context<Route | undefined>;
  /** The route's full pattern, or `undefined` if none matched. */
  readonly route: string | undefined;
  /** On the error channel: what was thrown. */
  readonly error?: unknown;
  /** On the end channel: how the request ended. */
  readonly outcome?: Outcome;
}

const starts = channel('tramline:request:start');
const errors = channel('tramline:request:error');
const ends = channel('tramline:request:end');

function eventOf(exchange: Exchange): RequestEvent {
  return { ctx: exchange, route: exchange.chain.route?.path };
}

export function publishStart(exchange: Exchange): void {
  if (starts.hasSubscribers || ends.hasSubscribers) {
    exchange.headersAreWatched = true;
    if (ends.hasSubscribers) void exchange.ending;
    starts.publish(eventOf(exchange));
  }
}

export function publishError(exchange: Exchange, error: unknown): void {
  if (errors.hasSubscribers) errors.publish({ ...eventOf(exchange), error });
}

export function publishEnd(exchange: Exchange, outcome: Outcome): void {
  if (ends.hasSubscribers) ends.publish({ ...eventOf(exchange), outcome });
}
