import { channel } from 'node:diagnostics_channel';
import type { ActiveRequest } from '../chain/stage';
import type { Context } from '../contracts/context';
import type { Outcome } from '../contracts/steps';
import type { Route } from '../express/route';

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

function eventOf(request: ActiveRequest): RequestEvent {
  return { ctx: request, route: request.routing.plan?.route.path };
}

export function publishStart(request: ActiveRequest): void {
  if (starts.hasSubscribers || ends.hasSubscribers) {
    request.state.exposeHeaders();
    if (ends.hasSubscribers) void request.end;
    starts.publish(eventOf(request));
  }
}

export function publishError(request: ActiveRequest, error: unknown): void {
  if (errors.hasSubscribers) errors.publish({ ...eventOf(request), error });
}

export function publishEnd(request: ActiveRequest, outcome: Outcome): void {
  if (ends.hasSubscribers) ends.publish({ ...eventOf(request), outcome });
}
