import type { Context, Outcome, Route } from 'tramline';
import { log } from '../log';

/** One line a request, at the level `debug`: the proxy in front usually keeps the access log. */
export function logRequest({ id, req }: Context<Route | undefined>, { status, durationMs }: Outcome): void {
  log.debug({ requestId: id, ip: req.ip, method: req.method, url: req.originalUrl, status, durationMs }, 'Answered.');
}
