import { ESCAPED_SLASH } from '../compile/pattern/segments';
import { BadRequestError } from '../errors/status-errors';

/** An ASCII URL whose segments do not start with a dot, and have no escape, backslash or NUL. It may have a query. */
const PLAIN_URL = /^(?:\/(?!\.)[^/?#%\\\0\x7f-\uffff]*)+(?:\?[^#\x7f-\uffff]*)?$/;
const DOT_SEGMENT = /(?:^|[/\\\0])\.\.?(?:[/\\\0]|$)/;
/** A run of escaped letters, digits, `-`, `.`, `_` and `~`. */
const ESCAPED_UNRESERVED = /(?:%(?:2[de]|3\d|[46][1-9a-f]|[57][\da]|5f|7e))+/gi;

/**
 * The path of a URL that needs no decoding and has no dot segment, which is true of nearly all. Otherwise `undefined`.
 * Skipping `normalizeUrl` and `decodePath` for these saves a request about 1 µs.
 */
export function plainPath(url: string): string | undefined {
  return PLAIN_URL.test(url) ? withoutQuery(url) : undefined;
}

export function withoutQuery(url: string): string {
  const mark = url.indexOf('?');
  return mark < 0 ? url : url.slice(0, mark);
}

/** Some clients send UTF-8 unescaped, and Node reads it as Latin-1. */
export function escapeRawBytes(url: string): string {
  return url.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}

/**
 * The one spelling of a URL that middleware sees: a path and a query, with escaped unreserved characters decoded.
 * Without this, `/%61dmin` would pass middleware that looks for `/admin`.
 */
export function normalizeUrl(url: string): string {
  if (url === '*') return url;
  const target = url.split('#', 1)[0]!.replace(/^[a-z][a-z\d+.-]*:\/\/[^/?\\]*\/?/i, '/');
  if (!target.startsWith('/')) throw new BadRequestError('The path does not start with a slash.');
  const path = withoutQuery(target);
  // Checked before decoding, which could otherwise make a new escape out of `%%34%31`.
  if (/%(?![\da-f]{2})/i.test(path)) throw new BadRequestError('The path has a malformed percent escape.');
  return path.replace(ESCAPED_UNRESERVED, (run) => decodeURIComponent(run)) + target.slice(path.length);
}

/** The decoded path of a normalized URL. An escaped slash becomes `ESCAPED_SLASH`, so that it splits no segment. */
export function decodePath(url: string): string {
  const encoded = withoutQuery(url);
  if (encoded.includes('%00') || encoded.includes('\0')) throw new BadRequestError('The path has a NUL character.');
  let path: string;
  try {
    path = decodeURIComponent(encoded.replace(/%2f/gi, ESCAPED_SLASH));
  } catch {
    throw new BadRequestError('The path has percent escapes that are not valid UTF-8.');
  }
  refuseDotSegments(path);
  return path;
}

export function refuseDotSegments(text: string): void {
  if (DOT_SEGMENT.test(text)) throw new BadRequestError('The path has a dot segment ("." or "..").');
}

/** The path as a file system or a lax router would read it, where slashes of any kind and number are one slash. */
export function laxPath(path: string): string {
  // With very many matches, `replace` takes more than linear time, and `split` does not.
  return /[\\\0]|\/\//.test(path) ? path.split(/[/\\\0]+/).join('/') : path;
}

export function ambiguousPath(): BadRequestError {
  return new BadRequestError('The path is ambiguous: it has a doubled slash, an escaped slash or a backslash.');
}

/** Where the segment ends that starts after the slash at `slash`. */
export function segmentEnd(path: string, slash: number): number {
  const end = path.indexOf('/', slash + 1);
  return end < 0 ? path.length : end;
}

/** The first segments of a URL, as they were sent. */
export function leadingSegments(url: string, count: number): string {
  const path = withoutQuery(url);
  let end = 0;
  for (let taken = 0; taken < count; taken++) end = segmentEnd(path, end);
  return path.slice(0, end);
}
