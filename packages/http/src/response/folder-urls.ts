import type { Exchange } from '../chain/exchange';
import type { RoutePlan } from '../compile/plan';
import type { Reply } from '../contracts/reply';
import { findPrefix } from '../routing/prefix';
import { escapeRawBytes, normalizeUrl, withoutQuery } from '../routing/request-path';
import { redirect } from './redirect';

/** The redirect that gives a folder's URL its slash, without which its page's relative links would be wrong. */
export function slashRedirect({ req, path, host }: Exchange): Reply | undefined {
  const url = normalizeUrl(escapeRawBytes(req.originalUrl));
  const sent = withoutQuery(url);
  // An app that this one runs in shows it "/" for its own path, with or without a slash.
  const hasSlash = sent.endsWith('/') || (path.endsWith('/') && sent.length !== host?.baseUrl.length);
  if (hasSlash) return undefined;
  // To a browser, `//host` and `/\host` are other sites.
  return redirect(`${sent.replace(/^[/\\]+/, '/')}/${url.slice(sent.length)}`, 301);
}

/** Whether a request for `path` would meet a mount, a guard or middleware that this request has not met. */
export function isCoveredElsewhere(exchange: Exchange, path: string): boolean {
  const { table } = exchange.dispatcher;
  const own = exchange.chain.plan!;
  const meetsMount = own.appMiddleware.some(
    ({ mount }) => mount && findPrefix(mount.prefixes, path) !== findPrefix(mount.prefixes, exchange.path),
  );
  if (meetsMount) return true;

  const met = gatesOf(own);
  for (let entry = table.find(exchange.method, path); entry; entry = table.find(exchange.method, path, entry.rank)) {
    if (entry.plan.endpoint === own.endpoint) return false;
    if (entry.plan.endpoint.kind === 'mount' || gatesOf(entry.plan).some((gate) => !met.includes(gate))) return true;
  }
  return true;
}

function gatesOf({ appMiddleware, middleware, guards }: RoutePlan): object[] {
  return [...appMiddleware, ...middleware, ...guards].map(({ source }) => source);
}
