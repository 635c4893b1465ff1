const INDEX = /^(?:0|[1-9]\d*)$/;

/**
 * Makes a list of what a query or a form has sent. In text, a list of one looks like a single value. The indexes of a
 * form only give the order of its rows: they may have gaps, or be timestamps.
 */
export function asList(value: unknown): unknown {
  if (typeof value === 'string') return [value];
  if (typeof value !== 'object' || value === null || Array.isArray(value) || value instanceof Set) return value;
  const rows = Object.entries(value);
  if (!rows.every(([key]) => INDEX.test(key))) return value;
  return rows.sort(([a], [b]) => a.length - b.length || (a < b ? -1 : 1)).map(([, row]) => row);
}
