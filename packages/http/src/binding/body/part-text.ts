import { isAscii } from 'node:buffer';
import { BadRequestError, UnsupportedMediaTypeError } from '../../errors/status-errors';
import { decoderFor, keyOf } from './charsets';

/** The list is short because each part may name its own charset, and the tables of the others are slow to load. */
const CHARSETS = [
  { name: 'UTF-8', keys: /^utf8$/, decode: decoderFor('utf-8') },
  {
    name: 'US-ASCII',
    keys: /^(us)?ascii$/,
    decode: (bytes: Buffer) => (isAscii(bytes) ? bytes.toString() : undefined),
  },
  { name: 'Windows-1252', keys: /^(latin1|iso88591(1987)?|(windows|x?cp)1252)$/, decode: decoderFor('latin1') },
  { name: 'UTF-16LE', keys: /^(utf16le|ucs2)$/, decode: decoderFor('utf-16le') },
];

/** Decodes a field or a name of a multipart body. It throws a 4xx that names `subject` rather than give garbled text. */
export function decodePartText(bytes: Buffer, charset: string | undefined, subject: string): string {
  if (bytes.length === 0) return '';
  const key = charset === undefined ? 'utf8' : keyOf(charset);
  const known = CHARSETS.find(({ keys }) => keys.test(key));
  if (!known) throw new UnsupportedMediaTypeError(`The charset of ${subject} is not supported. Send UTF-8.`);
  const text = known.decode(bytes);
  if (text === undefined) throw new BadRequestError(`The bytes of ${subject} are not valid ${known.name}.`);
  return text;
}
