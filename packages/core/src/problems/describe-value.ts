import { inspect } from 'node:util';

/** A short rendering of any value, for a message. */
export function describeValue(value: unknown): string {
  if (typeof value === 'function') return value.name || 'an anonymous function';
  const text = inspect(value, { depth: 0, breakLength: Infinity });
  return text.length > 80 ? `${text.slice(0, 79)}…` : text;
}
