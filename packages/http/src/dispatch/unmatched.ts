import type { Stage } from '../chain/stage';
import { HttpError } from '../errors/http-error';
import { MethodNotAllowedError, NotFoundError } from '../errors/status-errors';

/** Ends the chain of a request that no route takes: OPTIONS, 405, 404, or on to the app that this one runs in. */
export const unmatchedStage: Stage = (request) => {
  const { res, routing } = request;
  const { table, method, path } = routing;
  const allowed = table.allowedMethods(path, method);
  const Allow = allowed.join(', ');
  if (method === 'OPTIONS' && (allowed.length > 0 || path === '*')) {
    if (allowed.length > 0) res.setHeader('Allow', Allow);
    res.statusCode = 204;
    return void res.end();
  }
  if (routing.passOn()) return;
  if (method === 'GET' && table.hasSocketAt(path)) {
    const detail = 'This path takes WebSocket connections. A proxy must pass the Upgrade and Connection headers on.';
    return request.fail(new HttpError(426, detail, { headers: { Upgrade: 'websocket' } }));
  }
  if (allowed.length > 0) request.fail(new MethodNotAllowedError(`This path takes ${Allow}.`, { headers: { Allow } }));
  else request.fail(new NotFoundError('No route matches this path.'));
};
