import type { ActiveRequest } from '../chain/stage';
import { Reply, SEND } from '../contracts/reply';
import { dropRouteDefaults } from '../response/route-defaults';

/** A result that hands the request to another route, and writes nothing itself. */
class Rerouting extends Reply {
  readonly #move: (request: ActiveRequest) => void;

  constructor(move: (request: ActiveRequest) => void) {
    super();
    this.#move = move;
  }

  [SEND](request: ActiveRequest): void {
    if (request.state.hasFailed)
      throw new TypeError('A filter cannot forward(). Return a redirect() or the answer itself.');
    // The defaults of this route are not those of the one that answers.
    dropRouteDefaults(request);
    request.routing.keepFinalizers();
    request.state.cancelResponse();
    request.state.noteResult(undefined);
    this.#move(request);
  }
}

/** Passes the request to the next route that matches it. */
export const NEXT_ROUTE: Reply = new Rerouting((request) => request.routing.nextRoute());

/**
 * Sends the response of another route, without a redirect. That route's whole chain runs, except the app middleware
 * that has run already. `params` and `query` follow the new URL, and `req.originalUrl` does not.
 *
 * @example
 * return forward(`/users/${encodeURIComponent(user.id)}?full=true`);
 */
export function forward(path: string): Reply {
  if (typeof path !== 'string' || !path.startsWith('/')) {
    throw new TypeError(`forward() takes a path that starts with "/", not ${JSON.stringify(path)}.`);
  }
  return new Rerouting((request) => request.routing.forward(path, 'forward'));
}
