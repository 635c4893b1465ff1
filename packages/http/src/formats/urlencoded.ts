import { isUtf8 } from 'node:buffer';
import { BadRequestError } from '../errors/status-errors';
import { LevelCount, MIN_LEVELS } from './level-count';

/** Flat fields of a query or a form. A name that comes more than once has a list. */
export type Fields = Record<string, string | string[] | undefined>;

const SPACE = 0x20;
const PERCENT = 0x25;
const AMPERSAND = 0x26;
const PLUS = 0x2b;
const EQUALS = 0x3d;

/** From this length on, text is decoded as bytes. V8 is slow to replace very many pieces of one string. */
const LONG_TEXT = 1024;

// Makes objects that inherit no keys. Object.create(null) does so too, but V8 stores its result as a slow dictionary.
const EmptyFields = function () {} as unknown as new () => Fields;
EmptyFields.prototype = Object.create(null);

/** Once an object has had an index as high as this, V8 keeps all its indexes in a table. */
const SPARSE_INDEX = 2 ** 30 - 1;

/**
 * An object for keys that a client chooses. For the one key `1000`, V8 would give an ordinary object an array of 12 KB,
 * and a request can ask for tens of thousands of objects.
 */
export function emptyFields(): Fields {
  const fields = new EmptyFields();
  fields[SPARSE_INDEX] = undefined;
  delete fields[SPARSE_INDEX];
  return fields;
}

/** Throws a 400 for a name that has `__proto__` as a step. `subject` is `query` or `form`, for the error. */
export function checkFieldName(name: string, subject: string): void {
  if (name.length >= '__proto__'.length && /(^|\[)__proto__($|\[|\])/.test(name)) {
    throw new BadRequestError(`The ${subject} has a __proto__ key, which is not allowed.`);
  }
}

/** Adds one field, or throws a 400 for its name. */
export function addField(fields: Fields, name: string, value: string, subject: string): void {
  checkFieldName(name, subject);
  const earlier = fields[name];
  if (earlier === undefined) fields[name] = value;
  else if (typeof earlier === 'string') fields[name] = [earlier, value];
  else earlier.push(value);
}

/** Throws a 400 for a form field such as `a[b][c]` that nests past `maxDepth`. */
export function checkFieldDepth(name: string, maxDepth: number): void {
  if (name.length > maxDepth && name.split('[', maxDepth + 1).length > maxDepth) {
    throw new BadRequestError(`The form is nested more than ${maxDepth} levels deep.`);
  }
}

/** Resolves the escapes and plus signs of a name or a value, or gives undefined if its bytes are not valid in their encoding. */
export type Unescape = (text: string) => string | undefined;

/**
 * Parses `a=1&b=2`. Past `maxFields`, or on bytes that cannot be read, it throws a 400. URLSearchParams would replace
 * such bytes silently, and takes 0.1 to 0.35 µs longer for three fields.
 */
export function parseUrlencoded(
  text: string,
  maxFields: number,
  subject: string,
  unescape: Unescape = unescapeUtf8,
): Fields {
  // A request has only one such object, so it does not need the protection of `emptyFields`, which is slower.
  const fields = new EmptyFields();
  const levels = text.length > MIN_LEVELS ? new LevelCount(maxFields, subject) : undefined;
  for (let start = 0, count = 0; start < text.length;) {
    let end = start;
    let equals = -1;
    let isPlain = unescape === unescapeUtf8;
    for (let code; end < text.length && (code = text.charCodeAt(end)) !== AMPERSAND; end++) {
      if (code === EQUALS && equals < 0) equals = end;
      else if (code === PERCENT || code === PLUS) isPlain = false;
    }
    if (end > start) {
      if (++count > maxFields) throw new BadRequestError(`The ${subject} has more than ${maxFields} fields.`);
      const name = text.slice(start, equals < 0 ? end : equals);
      const value = equals < 0 ? '' : text.slice(equals + 1, end);
      const key = isPlain ? name : decode(name, name, subject, unescape);
      addField(fields, key, isPlain ? value : decode(value, name, subject, unescape), subject);
      levels?.add(key);
    }
    start = end + 1;
  }
  return fields;
}

function decode(text: string, name: string, subject: string, unescape: Unescape): string {
  const decoded = unescape(text);
  if (decoded !== undefined) return decoded;
  throw new BadRequestError(
    `The ${subject} field "${name.slice(0, 100)}" has bytes that are not valid in its encoding.`,
  );
}

/** The bytes that a name or a value of a form stands for. `encoding` is the one in which its text was read. */
export function formBytes(text: string, encoding: 'utf8' | 'latin1'): Buffer {
  const bytes = Buffer.from(text, encoding);
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === PLUS) bytes[at] = SPACE;
  return percentDecode(bytes);
}

/** Resolves percent escapes in place, and gives the part of `bytes` that holds the result. */
export function percentDecode(bytes: Buffer): Buffer {
  let size = 0;
  for (let at = 0; at < bytes.length; at++) {
    const escaped = bytes[at] === PERCENT ? 16 * hexValue(bytes[at + 1]) + hexValue(bytes[at + 2]) : NaN;
    bytes[size++] = Number.isNaN(escaped) ? bytes[at]! : escaped;
    if (!Number.isNaN(escaped)) at += 2;
  }
  return bytes.subarray(0, size);
}

function hexValue(code = 0): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  const lower = code | 0x20;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x61 + 10 : NaN;
}

/** A `%` that starts no escape stays as it is, as in the URL standard: people type `?q=100%`. */
function unescapeUtf8(text: string): string | undefined {
  if (text.length >= LONG_TEXT) {
    const bytes = formBytes(text, 'utf8');
    return isUtf8(bytes) ? bytes.toString() : undefined;
  }
  const spaced = text.replaceAll('+', ' ');
  if (!spaced.includes('%')) return spaced;
  try {
    return decodeURIComponent(spaced.replace(/%(?![\da-f]{2})/gi, '%25'));
  } catch {
    return undefined;
  }
}
