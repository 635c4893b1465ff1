const SECOND = 1000;
const HOUR = 3600 * SECOND;
const DAY = 24 * HOUR;
const YEAR = 365 * DAY;

const UNITS: readonly (readonly [spellings: RegExp, milliseconds: number])[] = [
  [/^(|ms|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, SECOND],
  [/^(m|mins?|minutes?)$/, 60 * SECOND],
  [/^(h|hrs?|hours?)$/, HOUR],
  [/^(d|days?)$/, DAY],
  [/^(w|weeks?)$/, 7 * DAY],
  [/^(y|yrs?|years?)$/, YEAR],
];

export const MAX_AGE_FORMS = "a number of milliseconds, or text such as '10m', '12h' or '1y'";

/** A `maxAge` in whole seconds, of a year at most. It is undefined if the value cannot be read. */
export function maxAgeSeconds(value: unknown): number | undefined {
  const milliseconds = typeof value === 'string' ? parseDuration(value) : value;
  if (typeof milliseconds !== 'number' || !(milliseconds >= 0)) return undefined;
  return Math.floor(Math.min(milliseconds, YEAR) / SECOND);
}

function parseDuration(text: string): number | undefined {
  const [, amount, name] = /^(\d+(?:\.\d+)?) ?([a-z]*)$/.exec(text) ?? [];
  const unit = name === undefined ? undefined : UNITS.find(([spellings]) => spellings.test(name));
  return unit && Number(amount) * unit[1];
}
