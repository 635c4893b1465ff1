// What the rest of the framework knows of sockets. All else is in the package behind `tramline/ws`.
import { createMetadata } from '../decorators/metadata';

/** The verb of a socket's route. No HTTP request has it. */
export const SOCKET_VERB = 'WS';

/** One handler of a socket, as `tramline routes` lists it. */
export interface SocketEvent {
  /** The name of a message's event, or `(open)` or `(close)`. */
  readonly event: string;
  readonly handler: string;
  /** The guards that run each time, besides those that the upgrade has passed. */
  readonly guards: readonly string[];
}

export const SocketEvents = createMetadata<readonly SocketEvent[]>('events');
