import { BadRequestError } from '../errors/status-errors';

/** Flat fields of a query or a form. A name that comes more than once has a list. */
export type Fields = Record<string, string | string[] | undefined>;

const PERCENT = 0x25;
const AMPERSAND = 0x26;
const PLUS = 0x2b;
const EQUALS = 0x3d;

// Object.create(null) would make a slow dictionary. This has no inherited keys either.
const EmptyFields = function () {} as unknown as new () => Fields;
EmptyFields.prototype = Object.create(null);

export function emptyFields(): Fields {
  return new EmptyFields();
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

/** Resolves the escapes of a name or a value, or gives undefined if its bytes are not valid in their encoding. */
export type Unescape = (text: string) => string | undefined;

/** Parses `a=1&b=2`. Past `maxFields`, or on bytes that cannot be read, it throws a 400. */
export function parseUrlencoded(
  text: string,
  maxFields: number,
  subject: string,
  unescape: Unescape = unescapeUtf8,
): Fields {
  const fields = emptyFields();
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
      if (isPlain) addField(fields, name, value, subject);
      else addField(fields, decode(name, name, subject, unescape), decode(value, name, subject, unescape), subject);
    }
    start = end + 1;
  }
  return fields;
}

function decode(text: string, name: string, subject: string, unescape: Unescape): string {
  const decoded = unescape(text.replaceAll('+', ' '));
  if (decoded !== undefined) return decoded;
  throw new BadRequestError(
    `The ${subject} field "${name.slice(0, 100)}" has bytes that are not valid in its encoding.`,
  );
}

/** The bytes that text with percent escapes stands for. The text has a character for each byte that was sent. */
export function percentDecode(text: string): Buffer {
  const bytes = Buffer.from(text, 'latin1');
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
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(text.replace(/%(?![\da-f]{2})/gi, '%25'));
  } catch {
    return undefined;
  }
}
