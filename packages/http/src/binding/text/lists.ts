const INDEX = /^(?:0|[1-9]\d*)$/;

/** Text has no sign for a list of one, and a form's indexes only order its rows: they may have gaps, or be timestamps. */
export function asList(value: unknown): unknown {
  if (typeof value === 'string') return [value];
  if (typeof value !== 'object' || value === null || Array.isArray(value) || value instanceof Set) return value;
  const rows = Object.entries(value);
  if (!rows.every(([key]) => INDEX.test(key))) return value;
  return rows.sort(([a], [b]) => a.length - b.length || (a < b ? -1 : 1)).map(([, row]) => row);
}
