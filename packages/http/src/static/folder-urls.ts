import type { ActiveRequest } from '../chain/stage';
import type { RoutePlan } from '../compile/plan';
import type { Reply } from '../contracts/reply';
import { redirect } from '../replies/redirect';
import { findPrefix } from '../routing/prefix';
import { escapeRawBytes, normalizeUrl, withoutQuery } from '../routing/request-path';

/** The redirect that gives a folder's URL its slash, without which its page's relative links would be wrong. */
export function slashRedirect({ req, routing: { path, hostBaseUrl } }: ActiveRequest): Reply | undefined {
  const url = normalizeUrl(escapeRawBytes(req.originalUrl));
  const sent = withoutQuery(url);
  // A host app gives this app the path "/" for the mount path, whether or not the client sent the slash.
  const hasSlash = sent.endsWith('/') || (path.endsWith('/') && sent.length !== hostBaseUrl?.length);
  if (hasSlash) return undefined;
  // To a browser, `//host` and `/\host` are other sites.
  return redirect(`${sent.replace(/^[/\\]+/, '/')}/${url.slice(sent.length)}`, 301);
}

/**
 * Whether a request for `path` would pass through a mount, a guard or middleware that this request has not passed
 * through.
 */
export function isCoveredElsewhere(request: ActiveRequest, path: string): boolean {
  const { table } = request.routing;
  const own = request.routing.plan!;
  const meetsMount = own.appMiddleware.some(
    ({ mount }) => mount && findPrefix(mount.prefixes, path) !== findPrefix(mount.prefixes, request.routing.path),
  );
  if (meetsMount) return true;

  const met = checksOf(own);
  for (
    let entry = table.find(request.routing.method, path);
    entry;
    entry = table.find(request.routing.method, path, entry.rank)
  ) {
    if (entry.plan.endpoint === own.endpoint) return false;
    if (entry.plan.endpoint.kind === 'mount' || checksOf(entry.plan).some((check) => !met.includes(check))) return true;
  }
  return true;
}

function checksOf({ appMiddleware, middleware, guards }: RoutePlan): object[] {
  return [...appMiddleware, ...middleware, ...guards].map(({ source }) => source);
}
