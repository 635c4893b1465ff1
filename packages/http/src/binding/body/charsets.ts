import { isUtf8 } from 'node:buffer';
import { BadRequestError, UnsupportedMediaTypeError } from '../../errors/status-errors';

/** Gives undefined for bytes that are not valid in its encoding. */
type Decoder = (bytes: Buffer) => string | undefined;

/** The longer marks come first: that of UTF-32LE begins like that of UTF-16LE. */
const BYTE_ORDER_MARKS = Object.entries({
  'UTF-8': Buffer.of(0xef, 0xbb, 0xbf),
  'UTF-32LE': Buffer.of(0xff, 0xfe, 0, 0),
  'UTF-32BE': Buffer.of(0, 0, 0xfe, 0xff),
  'UTF-16LE': Buffer.of(0xff, 0xfe),
  'UTF-16BE': Buffer.of(0xfe, 0xff),
});

/** iconv-lite knows these too, but they only serve to hide text from a filter in front of the server. */
const NOT_CHARSETS = /^(base64|hex|binary|cesu8|ucs[24]|.*utf7)/;

const iconv = (): typeof import('iconv-lite') => require('iconv-lite');

/** Decodes a whole body, without its byte-order mark. It throws a 400 rather than give garbled text. */
export function decodeBody(bytes: Buffer, charset: string | undefined): string {
  const first = bytes[0]!;
  const mark =
    first === 0 || first >= 0xef
      ? BYTE_ORDER_MARKS.find(([, start]) => start.equals(bytes.subarray(0, start.length)))
      : undefined;
  if (!mark) return decodeAs(bytes, charset);

  const [marked, { length }] = mark;
  if (charset !== undefined && !keyOf(marked).startsWith(keyOf(charset))) {
    throw new BadRequestError(`The body has the byte-order mark of ${marked}, but Content-Type says ${charset}.`);
  }
  return decodeAs(bytes.subarray(length), marked);
}

function decodeAs(bytes: Buffer, charset: string | undefined): string {
  const text = charset === undefined || charset === 'utf-8' ? decodeUtf8(bytes) : decoderFor(charset)(bytes);
  if (text !== undefined) return text;
  throw new BadRequestError(
    `The body has bytes that are not valid ${charset?.toUpperCase() ?? 'UTF-8'}. ` +
      'Name its encoding in Content-Type, as in "; charset=windows-1252".',
  );
}

/** Whether the charset is UTF-8, UTF-16 or UTF-32, however it is spelt. */
export function isUnicode(charset: string): boolean {
  return /^utf(8|16|32)/.test(keyOf(charset));
}

/** Throws a 415 for a charset that is not known. */
export function checkCharset(charset: string | undefined): void {
  if (charset !== undefined && charset !== 'utf-8') decoderFor(charset);
}

/** Throws a 415 for a charset that is not known. */
export function decoderFor(charset: string): Decoder {
  const key = keyOf(charset);
  if (key === 'utf8') return decodeUtf8;
  if (key === 'latin1' || key === 'iso88591') return decodeLatin1;
  if (/^utf(16|32)([lb]e)?$/.test(key)) return (bytes) => decodeWide(bytes, key);
  if (NOT_CHARSETS.test(key) || !iconv().encodingExists(key)) {
    throw new UnsupportedMediaTypeError(`The charset "${charset.slice(0, 40)}" is not supported. Send UTF-8.`);
  }
  return (bytes) => {
    const text = iconv().decode(bytes, key);
    return text.includes('\ufffd') ? undefined : text;
  };
}

/**
 * Clients that say Latin-1 mean Windows-1252, which has € and curly quotes where Latin-1 has unused control characters.
 */
function decodeLatin1(bytes: Buffer): string {
  const latin1 = bytes.toString('latin1');
  if (!/[\x80-\x9f]/.test(latin1)) return latin1;
  const units = Buffer.from(iconv().decode(bytes, 'windows-1252'), 'utf16le');
  // Windows-1252 has no character for five of the bytes. They stay control characters.
  for (let at = 0; at < bytes.length; at++) {
    if (units.readUInt16LE(2 * at) === 0xfffd) units.writeUInt16LE(bytes[at]!, 2 * at);
  }
  return units.toString('utf16le');
}

function decodeUtf8(bytes: Buffer): string | undefined {
  const text = bytes.toString();
  // Bad bytes decode to U+FFFD, so only text that has one needs the check.
  return text.includes('\ufffd') && !isUtf8(bytes) ? undefined : text;
}

function decodeWide(bytes: Buffer, key: string): string | undefined {
  // If the charset names no byte order, iconv-lite finds it from the positions of the zero bytes.
  const text = iconv().decode(bytes, key, { stripBOM: false });
  const orders = key.endsWith('e') ? [key] : [`${key}le`, `${key}be`];
  const isWhole = orders.some((order) => iconv().encode(text, order, { addBOM: false }).equals(bytes));
  return isWhole && !/\p{Surrogate}/u.test(text) ? text : undefined;
}

/** One spelling for each name of a charset. */
export function keyOf(charset: string): string {
  return charset.toLowerCase().replace(/[^a-z\d]/g, '');
}
