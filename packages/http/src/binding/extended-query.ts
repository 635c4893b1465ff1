import { asList } from './text/lists';
import { nestFields } from './text/nested-fields';

/** Express's parser takes a number below this for a place in a list, and any other for a key, such as an id. */
const INDEX_LIMIT = 20;

/** The query as Express's `extended` parser gives it: `a[b]=1&c[]=2` is `{ a: { b: '1' }, c: ['2'] }`. */
export function extendQuery(fields: Readonly<Record<string, unknown>>, maxDepth: number): object {
  return plainObjectOf(nestFields(fields, maxDepth, 'query'));
}

/**
 * Code written for Express calls methods such as `hasOwnProperty` on the query, so it needs ordinary objects. A
 * `__proto__` key has been refused earlier.
 */
function plainObjectOf(fields: object): object {
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, withoutGaps(value)]));
}

function withoutGaps(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const list = Object.keys(value).every((key) => Number(key) < INDEX_LIMIT) ? asList(value) : value;
  return Array.isArray(list) ? list.map(withoutGaps) : plainObjectOf(value);
}
