import type { Limits } from '../../contracts/app-options';
import { checkFieldDepth, formBytes, parseUrlencoded, type Fields } from '../../formats/urlencoded';
import type { BodyType } from './body-type';
import { decodeBody, decoderFor, isUnicode } from './charsets';
import { checkAndParseJson } from './dense-json';

/** The value of a body: undefined if it is empty, or of a kind that has no parser. It throws only 4xx errors. */
export function parseBody(bytes: Buffer, { kind, charset }: BodyType, limits: Limits): unknown {
  if (bytes.length === 0) return undefined;
  switch (kind) {
    case 'json': {
      const text = decodeBody(bytes, charset ?? wideCharsetOf(bytes));
      return text === '' ? undefined : checkAndParseJson(text, limits.depth);
    }
    case 'form': {
      const fields = parseForm(bytes, charset, limits.fields);
      for (const name in fields) checkFieldDepth(name, limits.depth);
      return fields;
    }
    case 'text':
      return decodeBody(bytes, charset) || undefined;
    default:
      return undefined;
  }
}

/**
 * JSON begins with an ASCII character and has no NUL. So zero bytes at the start show UTF-16 or UTF-32, even without a
 * byte-order mark.
 */
function wideCharsetOf(bytes: Buffer): string | undefined {
  if (bytes[0] === 0) return bytes[1] === 0 ? 'utf-32be' : 'utf-16be';
  if (bytes[1] === 0) return bytes[2] === 0 && bytes[3] === 0 ? 'utf-32le' : 'utf-16le';
  return undefined;
}

function parseForm(bytes: Buffer, charset: string | undefined, maxFields: number): Fields | undefined {
  if (charset === undefined || isUnicode(charset)) {
    const text = decodeBody(bytes, charset);
    return text === '' ? undefined : parseUrlencoded(text, maxFields, 'form');
  }
  // The escapes stand for bytes of the charset, and only some of the bytes of one character may be escaped.
  const decode = decoderFor(charset);
  return parseUrlencoded(bytes.toString('latin1'), maxFields, 'form', (escaped) =>
    decode(formBytes(escaped, 'latin1')),
  );
}
