import type { Application } from '../express/application';
import type { Handler } from '../express/handler';
import { compilePath } from '../express/path-matcher';
import { Route } from '../express/route';
import { pathnameOf } from '../express/url';
import { isNest12 } from '../peers';

const matchAnything = compilePath('*path', 'whole');
/** What metrics and filters read as the route of a 404. */
const WILDCARD_ROUTE = new Route('*path');

/**
 * Nest 11 answers every unknown path with its 404. Nest 12 answers only those under the global prefix or excluded from
 * it, so that apps can share an adapter. `prefixes` collects the prefixes of those apps.
 */
export function addNotFoundHandler(
  application: Application,
  handler: Handler,
  globalPrefix: string,
  excluded: readonly { readonly path: string }[],
  prefixes: Set<string>,
): void {
  const prefix = withLeadingSlash(globalPrefix).replace(/\/$/, '');
  if (isNest12 && prefix !== '') {
    prefixes.add(prefix);
    const underPrefix: Handler = (req, res, next) => {
      // Express has a wildcard route here, which refuses a path that it cannot decode.
      matchAnything(pathnameOf(req.url) ?? '');
      req.route = WILDCARD_ROUTE as never;
      return handler(req, res, next);
    };
    application.use(prefix, underPrefix);
    for (const { path } of excluded) application.route(withLeadingSlash(path)).add(undefined, [handler]);
    return;
  }
  const elsewhere: Handler = (req, res, next) => {
    const path = `${req.originalUrl.split(/[?#]/, 1)[0]}/`;
    return [...prefixes].some((each) => path.startsWith(`${each}/`)) ? next() : handler(req, res, next);
  };
  application.use(elsewhere);
}

function withLeadingSlash(path: string): string {
  return /^\{?\//.test(path) ? path : `/${path}`;
}
