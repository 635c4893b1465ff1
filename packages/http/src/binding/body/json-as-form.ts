import { scanJson } from './json-fault';

const STARTS_LIKE_JSON = /^\s*[[{]/;

/**
 * Whether a body that is labelled as a form is a JSON object or list, as `curl -d` sends it. Software that writes a
 * form escapes braces and quotes, and writes `=` after every name.
 */
export function isJsonText(text: string): boolean {
  if (!STARTS_LIKE_JSON.test(text)) return false;
  // This also finds JSON that has a mistake, or whose quotes a shell has removed.
  return (!text.includes('=') && text.includes('{') && text.includes(':')) || scanJson(text).isValid;
}

/**
 * Like `isJsonText`, for the fields that a form parser has made of the body. Without the bytes, it can only judge a
 * form of one field.
 */
export function isJsonAsForm(fields: unknown, bytes: Buffer | undefined): boolean {
  if (typeof fields !== 'object' || fields === null) return false;
  // Middleware may have put something else in `req.body`, such as the parsed JSON.
  for (const name in fields) {
    if (!STARTS_LIKE_JSON.test(name)) continue;
    if (bytes) return isJsonText(bytes.toString().trim());
    const value: unknown = Reflect.get(fields, name);
    return Object.keys(fields).length === 1 && isJsonText(value === '' ? name : `${name}=${String(value)}`);
  }
  return false;
}
