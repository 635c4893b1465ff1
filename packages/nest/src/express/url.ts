import { parse } from 'node:url';

/** Express reads any other URL with Node's old parser, which drops a fragment and a host, and turns `\` into `/`. */
const ORDINARY = /^\/[^\t\n\f\r #\u00a0\ufeff]*$/;

/** The path that Express would route by, not decoded. Undefined if the URL cannot be read. */
export function pathnameOf(url: string): string | undefined {
  if (!ORDINARY.test(url)) return parseUnusual(url)?.pathname ?? undefined;
  const mark = url.indexOf('?');
  return mark < 0 ? url : url.slice(0, mark);
}

/** The query with its `?`, or an empty string. */
export function searchOf(url: string): string {
  if (!ORDINARY.test(url)) return parseUnusual(url)?.search ?? '';
  const mark = url.indexOf('?');
  return mark < 0 ? '' : url.slice(mark);
}

/** The scheme and host of a URL that a client has sent in full, as to a proxy. */
export function originOf(url: string): string {
  return url.startsWith('/') ? '' : (/^[^?]*?:\/\/[^/]*(?=\/)/.exec(url)?.[0] ?? '');
}

function parseUnusual(url: string): { pathname: string | null; search: string | null } | undefined {
  try {
    return parse(url);
  } catch {
    return undefined;
  }
}
