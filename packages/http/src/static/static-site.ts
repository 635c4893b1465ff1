import { extname } from 'node:path';
import type { ActiveRequest } from '../chain/stage';
import type { Reply } from '../contracts/reply';
import { findBelow } from '../files/find-file';
import { libraries } from '../libraries/on-demand';
import { foundFile } from '../replies/file';
import { forward, NEXT_ROUTE } from '../replies/forward';
import { withoutQuery } from '../routing/request-path';
import { isCoveredElsewhere, slashRedirect } from './folder-urls';

const INDEX = 'index.html';

/** The checked options of one `serveStatic`. */
export interface StaticSite {
  readonly roots: readonly string[];
  /** The names that lead from a root to a single-page app's page. */
  readonly fallback: readonly string[] | undefined;
  readonly maxAge: number | string | undefined;
}

/** The file that a request names, else the fallback, else the next route. */
export async function replyFromSite(request: ActiveRequest, site: StaticSite): Promise<Reply> {
  const rest = request.params['*'] ?? '';
  const names = rest === '' ? [] : rest.replace(/\/$/, '').split('/');
  // A file system would skip an empty name, and so find the file under a URL that no guard expects.
  if (names.some((name) => name === '' || name.startsWith('.') || /[\\\0]/.test(name))) return NEXT_ROUTE;

  for (const root of site.roots) {
    const found = await findBelow(root, names);
    if (found?.isFolder) {
      const index = await findBelow(root, [...names, INDEX]);
      if (index?.isFolder === false) return replyForFolder(request, fileOf(site, index.path, [...names, INDEX]));
    } else if (found && !rest.endsWith('/')) {
      return fileOf(site, found.path, names);
    }
  }
  return site.fallback && !namesFile(rest) ? replyWithFallback(request, site, site.fallback) : NEXT_ROUTE;
}

/** A dot alone does not make a file: `/users/john.doe` and `/v/1.2` are pages. */
function namesFile(path: string): boolean {
  const extension = extname(path);
  return extension !== '' && !path.endsWith('/') && libraries.mimeTypes().lookup(extension) !== false;
}

function replyForFolder(request: ActiveRequest, index: Reply): Reply {
  const redirect = slashRedirect(request);
  if (redirect) return redirect;
  const inFull = (folder: string): string => `${folder.replace(/\/$/, '')}/${INDEX}`;
  if (!isCoveredElsewhere(request, inFull(request.routing.path))) return index;
  const path = withoutQuery(request.routing.url);
  return forward(inFull(path) + request.routing.url.slice(path.length));
}

async function replyWithFallback(
  { req, res }: ActiveRequest,
  site: StaticSite,
  names: readonly string[],
): Promise<Reply> {
  if (res.headersSent) return NEXT_ROUTE;
  res.vary('Accept');
  // HTTP clients such as axios accept anything, but ask for JSON first.
  if (req.accepts('text/html', 'application/json') !== 'text/html') return NEXT_ROUTE;
  for (const root of site.roots) {
    const page = await findBelow(root, names);
    if (page?.isFolder === false) return fileOf(site, page.path, names);
  }
  return NEXT_ROUTE;
}

/** The page of a single-page app names the current assets, so a browser must always ask for it again. */
function fileOf({ fallback, maxAge }: StaticSite, path: string, names: readonly string[]): Reply {
  return foundFile(path, { maxAge: names.join('/') === fallback?.join('/') ? 0 : maxAge });
}
