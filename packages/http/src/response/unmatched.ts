import type { Stage } from '../chain/chain';
import { MethodNotAllowedError, NotFoundError } from '../errors/status-errors';

/** Ends the chain of a request that no route takes: OPTIONS, 405, 404, or on to the app that this one runs in. */
export const answerUnmatched: Stage = (exchange) => {
  const { res, method, path } = exchange;
  const { table } = exchange.dispatcher;
  const allowed = table.allowedMethods(path, method);
  if (method === 'OPTIONS' && (allowed.length > 0 || path === '*')) {
    if (allowed.length > 0) res.setHeader('Allow', allowed.join(', '));
    res.statusCode = 204;
    res.end();
  } else if (exchange.host?.passOn && !table.isSealed(path)) {
    // How long the host takes is not ours to limit.
    exchange.chain = { ...exchange.chain, timeoutMs: Infinity };
    if (exchange.hasEnding) exchange.ending.changeRoute(exchange.chain.finalizers);
    exchange.host.passOn();
  } else if (allowed.length > 0) {
    const Allow = allowed.join(', ');
    exchange.fail(new MethodNotAllowedError(`This path takes ${Allow}.`, { headers: { Allow } }));
  } else {
    exchange.fail(new NotFoundError('No route matches this path.'));
  }
};

/** Ends the chain of a URL that cannot be read. */
export const refuseUnreadable: Stage = (exchange) => exchange.fail(exchange.error);
