import type { StringValue } from 'ms';
import { libraries } from '../libraries/on-demand';

const SECOND = 1000;
const YEAR = 365 * 24 * 3600 * SECOND;

/** Stricter than `ms`, which also takes a sign, capitals, several spaces, `.5` and `msec`. */
const DURATION = /^(\d+(?:\.\d+)?) ?(?!msec)([a-z]*)$/;

export const MAX_AGE_FORMS = "a number of milliseconds, or text such as '10m', '12h' or '1y'";

/** A `maxAge` in whole seconds, of a year at most. It is undefined if the value cannot be read. */
export function maxAgeSeconds(value: unknown): number | undefined {
  const milliseconds = typeof value === 'string' ? parseDuration(value) : value;
  if (typeof milliseconds !== 'number' || !(milliseconds >= 0)) return undefined;
  return Math.floor(Math.min(milliseconds, YEAR) / SECOND);
}

function parseDuration(text: string): number | undefined {
  const [, amount, unit] = DURATION.exec(text) ?? [];
  if (unit === undefined) return undefined;
  const unitMs: number | undefined = libraries.ms()(`1${unit}` as StringValue);
  // A year has 365.25 days in `ms`, but 365 in Cache-Control.
  return unitMs && Number(amount) * Math.min(unitMs, YEAR);
}
