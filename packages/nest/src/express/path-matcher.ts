import { pathToRegexp } from '../peers';

export type Path = string | RegExp | readonly Path[];

export interface PathMatch {
  /** The part of the path that matched. */
  readonly path: string;
  /** A wildcard's value is a list of segments. */
  readonly params: object;
}

/** Throws a `URIError` for a parameter that cannot be decoded. */
export type PathMatcher = (path: string) => PathMatch | false;

/** Matches as Express 5 does: in any case, and with or without a last slash. */
export function compilePath(pattern: Path, extent: 'whole' | 'prefix'): PathMatcher {
  if (pattern instanceof RegExp) return regExpMatcher(pattern);
  if (typeof pattern === 'string') {
    if (pattern === '/' && extent === 'prefix') return () => ({ path: '', params: {} });
    const loose = pattern === '/' ? pattern : pattern.replace(/\/+$/, '');
    return pathToRegexp.match(loose, { end: extent === 'whole', decode: decodeParameter });
  }
  const matchers = pattern.map((each) => compilePath(each, extent));
  return (path) => matchers.reduce<PathMatch | false>((found, matcher) => found || matcher(path), false);
}

/** The segments, in lower case, that begin every path which a pattern can match. */
export function leadingLiterals(pattern: Path): string[] {
  if (typeof pattern !== 'string' || !pattern.startsWith('/')) return [];
  const segments = pattern.slice(1).split('/');
  const end = segments.findIndex((segment) => !/^[\w.~@$-]+$/.test(segment));
  return (end < 0 ? segments : segments.slice(0, end)).map((segment) => segment.toLowerCase());
}

function regExpMatcher(expression: RegExp): PathMatcher {
  let unnamed = 0;
  const names = [...expression.source.matchAll(/\\.|\((?:\?<(\w+)>|(?!\?))/g)]
    .filter(([text]) => text.startsWith('('))
    .map(([, name]) => name ?? String(unnamed++));
  return (path) => {
    const found = expression.exec(path);
    if (!found) return false;
    const params: Record<string, string> = {};
    names.forEach((name, index) => {
      const value = found[index + 1];
      if (value !== undefined) params[name] = decodeParameter(value);
    });
    return { path: found[0], params };
  };
}

function decodeParameter(text: string): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    throw Object.assign(new URIError(`Failed to decode param '${text}'`), { status: 400 });
  }
}
