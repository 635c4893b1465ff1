import type { HttpRequest, HttpResponse } from '@tramline/http';
import { runHandler, type Handler, type Next } from '../express/handler';
import { logger } from '../peers';

/** What instrumentation gives to `setOnRequestHook` and `setOnResponseHook`. */
export interface RequestHooks {
  onRequest?: Handler;
  onResponse?: (req: HttpRequest, res: HttpResponse) => unknown;
}

export function runHooks(
  { onRequest, onResponse }: RequestHooks,
  req: HttpRequest,
  res: HttpResponse,
  next: Next,
): void {
  const log = (error: unknown): void => void (error && logger.error(error));
  if (onResponse) res.once('finish', () => runHandler(onResponse, undefined, req, res, log));
  if (!onRequest) return next();
  let isDone = false;
  runHandler(onRequest, undefined, req, res, (error) => {
    if (isDone) return log(error);
    isDone = true;
    next(error);
  });
}
