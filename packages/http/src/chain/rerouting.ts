import { Reply, SEND } from '../contracts/reply';
import type { Exchange } from './exchange';
import { dropRouteDefaults } from './route-defaults';

/** A result that hands the request to another route, and writes nothing itself. */
class Rerouting extends Reply {
  readonly #move: (exchange: Exchange) => void;

  constructor(move: (exchange: Exchange) => void) {
    super();
    this.#move = move;
  }

  [SEND](exchange: Exchange): void {
    const { chain } = exchange;
    if (exchange.failed) throw new TypeError('A filter cannot forward(). Return a redirect() or the answer itself.');
    // The defaults of this route are not those of the one that answers.
    dropRouteDefaults(exchange);
    if (chain.finalizers.length > 0) exchange.ending.oweFinalizers();
    exchange.answering = false;
    exchange.result = undefined;
    this.#move(exchange);
  }
}

/** Passes the request to the next route that matches it. */
export const NEXT_ROUTE: Reply = new Rerouting((exchange) => exchange.dispatcher.nextRoute(exchange));

/**
 * Answers with another route's answer, without a round trip. That route's whole chain runs, less the app middleware
 * that has run already. `params` and `query` follow the new URL, and `req.originalUrl` does not.
 *
 * @example
 * return forward(`/users/${encodeURIComponent(user.id)}?full=true`);
 */
export function forward(path: string): Reply {
  if (typeof path !== 'string' || !path.startsWith('/')) {
    throw new TypeError(`forward() takes a path that starts with "/", not ${JSON.stringify(path)}.`);
  }
  return new Rerouting((exchange) => exchange.dispatcher.forward(exchange, path, 'forward'));
}
