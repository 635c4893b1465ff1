import type { Exchange } from '../../chain/exchange';
import type { HttpRequest } from '../../message/http-request';
import type { HttpResponse } from '../../message/http-response';
import { OWNER } from '../../message/owner';
import { receiveBody } from './body-stages';

/**
 * Middleware that reads the body early, for app middleware after it that needs `req.body`. It follows the body options
 * of the route that has matched, and the app's where none has.
 *
 * @example
 * createApp({ middleware: [bodyParser(), csrfProtection], controllers });
 */
export function bodyParser(): (req: HttpRequest, res: HttpResponse, next: (error?: unknown) => void) => void {
  return parseEarly;
}

function parseEarly(req: HttpRequest, _res: HttpResponse, next: (error?: unknown) => void): void {
  const exchange = req[OWNER] as Exchange;
  const { accept, limits } = exchange.runtime.settings;
  const body = exchange.chain.plan?.body ?? { parse: true, accept, limit: limits.body, raw: false };
  if (body.parse) receiveBody(exchange, body, () => next());
  else next();
}
