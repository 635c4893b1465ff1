import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Dispatcher } from '../dispatch/dispatcher';
import type { HttpRequest } from '../express/http-request';
import type { HttpResponse } from '../express/http-response';
import { unsetDefaultStatus } from '../protocol/default-status';
import { REQUEST_LINK } from '../state/request-link';
import { dispatchEvent, isFromEvent } from './serverless';

/** What the chain sets on a request, and a host's router expects to find as it left it. */
const BORROWED = ['url', 'method', 'baseUrl', 'params', 'route', 'next', REQUEST_LINK] as const;

/** Runs a request that another server has made. With `next`, what matches no route goes back to the host as it came. */
export function dispatchEmbedded(
  dispatcher: Dispatcher,
  prototypes: { readonly request: HttpRequest; readonly response: HttpResponse },
  req: IncomingMessage,
  res: ServerResponse,
  next: (() => void) | undefined,
): void {
  const fields = req as unknown as Record<PropertyKey, unknown>;
  const before = BORROWED.map((key) => fields[key]);
  const hostPrototypes = { request: Object.getPrototypeOf(req), response: Object.getPrototypeOf(res) };
  const usePrototypes = ({ request, response }: typeof prototypes): void => {
    Object.setPrototypeOf(req, request);
    Object.setPrototypeOf(res, response);
  };
  const passOn = (): void => {
    usePrototypes(hostPrototypes);
    BORROWED.forEach((key, index) => (fields[key] = before[index]));
    next?.();
  };

  if (res.socket && res.socket !== req.socket) closeWhenFinished(res);
  usePrototypes(prototypes);
  unsetDefaultStatus(res);
  fields.next = undefined;
  fields.res = res;
  // An adapter may have made the response for a stand-in request.
  Object.assign(res, { req });
  const baseUrl = typeof fields.baseUrl === 'string' ? fields.baseUrl : '';
  const dispatch = (): void =>
    dispatcher.dispatch(req as HttpRequest, res as HttpResponse, { baseUrl, passOn: next && passOn });
  if (isFromEvent(res)) dispatchEvent(req, res, dispatch);
  else dispatch();
}

/**
 * Adapters such as serverless-http give the response a stand-in for a socket. No server then does what node:http does
 * when a response has finished, and the request would seem to be under way for ever.
 */
function closeWhenFinished(res: ServerResponse): void {
  res.once('finish', () => process.nextTick(() => res.destroyed || res.emit('close')));
  // The adapter may emit this itself, even before `finish`.
  res.once('close', () => Object.assign(res, { destroyed: true }, res.writableEnded && { socket: null }));
}
