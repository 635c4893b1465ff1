// JSON.parse silently rounds 9007199254740993 to 9007199254740992. The body's text is searched only when such a large
// number reaches a field that takes a number. So other requests, and fields that take anything, are no slower.
import { receivedBy, type ReceivedBody } from '../body/received-body';
import type { Inspection } from './inspection';

/** Stands in for such a number, so that every check of a type refuses it. */
export const ROUNDED = Object.freeze({});

export const TOO_LARGE = `a whole number beyond ±${Number.MAX_SAFE_INTEGER} cannot be held exactly`;

/** From here on, JSON.stringify writes an exponent. */
const WRITTEN_WITH_EXPONENT = 1e21;
const LONG_INTEGER = /^-?\d{16,}$/;
/** A backslash and what it escapes, a quotation mark, or a number. */
const TOKEN = /\\.|"|-?\d[\d.eE+-]*/g;

const byBody = new WeakMap<ReceivedBody, ReadonlySet<number>>();

/**
 * Whether the client wrote a whole number that is too large. A number with an exponent is not meant to be exact, so it
 * passes.
 */
export function isRounded(value: unknown, inspection: Inspection): boolean {
  return typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER && wasInteger(value, inspection);
}

/** The same, for a number or any number in a list. */
export function holdsRounded(value: unknown, inspection: Inspection): boolean {
  return Array.isArray(value) ? value.some((each) => holdsRounded(each, inspection)) : isRounded(value, inspection);
}

function wasInteger(value: number, { subject, request, isText }: Inspection): boolean {
  if (subject.in !== 'body') return false;
  const received = receivedBy(request);
  // The text is gone if another parser has read it.
  if (!received) return Math.abs(value) < WRITTEN_WITH_EXPONENT && !isText;

  let integers = byBody.get(received);
  if (!integers) byBody.set(received, (integers = longIntegersIn(jsonTextOf(received))));
  return integers.has(value);
}

function jsonTextOf({ type, bytes, multipart }: ReceivedBody): string {
  if (multipart) return multipart.fields.map(({ isJson, text }) => (isJson ? text : '')).join(' ');
  // JSON's punctuation and digits are ASCII. In UTF-16 and UTF-32 they have zero bytes between them.
  return type.kind === 'json' && bytes ? bytes.toString('latin1').replaceAll('\0', '') : '';
}

function longIntegersIn(text: string): Set<number> {
  const integers = new Set<number>();
  let isInString = false;
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === '"') isInString = !isInString;
    else if (!isInString && LONG_INTEGER.test(token)) integers.add(Number(token));
  }
  return integers;
}
