import { ForbiddenError, type HttpRequest } from '@tramline/http';

/**
 * A browser lets any page open a socket to any site, with that site's cookies, and CORS does not apply. So the server
 * must refuse the pages of other sites. A client that sends no `Origin` is no browser.
 */
export function originCheck(origins: readonly string[]): (req: HttpRequest) => void {
  const listed = new Set(origins.map(normalize));
  return (req) => {
    // Version 8 of the protocol has another name for the header.
    const origin = req.headers.origin ?? (req.headers['sec-websocket-origin'] as string | undefined);
    if (origin === undefined || listed.has('*') || listed.has(normalize(origin)) || isOwn(origin, req.host)) return;
    throw new ForbiddenError(
      'Pages of this origin may not connect. The option origins of websockets() lists those that may.',
    );
  };
}

/** The scheme is not compared, because behind a proxy the app may not know its own. */
function isOwn(origin: string, host: string | undefined): boolean {
  const scheme = /^https?:\/\//i.exec(origin)?.[0];
  return scheme !== undefined && host !== undefined && normalize(origin) === normalize(scheme + host);
}

/** As a browser writes it: in lower case, and without a default port or a final slash. */
function normalize(origin: string): string {
  return (URL.canParse(origin) ? new URL(origin).href : origin).replace(/\/$/, '').toLowerCase();
}
