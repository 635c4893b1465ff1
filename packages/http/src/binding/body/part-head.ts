import { BadRequestError } from '../../errors/status-errors';
import { percentDecode } from '../../formats/urlencoded';
import { libraries } from '../../libraries/on-demand';
import { unescapeName } from './part-names';
import { decodePartText } from './part-text';

/** What the headers of one part of a multipart body say. */
export interface PartHead {
  readonly name: string;
  /** Undefined if there is none, or an empty one. It may have folders. */
  readonly fileName: string | undefined;
  /** In lower case, without parameters. */
  readonly mediaType: string;
  readonly charset: string | undefined;
}

const TOKEN = /[\w!#$%&'*+.^`|~-]+/.source;
const HEADER = new RegExp(`^(${TOKEN}):([\\t -~\\x80-\\xff]*)$`);
const MEDIA_TYPE = new RegExp(`^${TOKEN}/${TOKEN}$`);
const PARAMETER = new RegExp(`[ \\t]*;[ \\t]*(${TOKEN})=(?:"((?:[^"\\\\]|\\\\.)*)"|(${TOKEN}))`, 'y');
/** RFC 8187: a charset, a language, and text with percent escapes. */
const EXTENDED_VALUE = /^([^']*)'[^']*'((?:[^%]|%[\da-f]{2})*)$/i;

/** `text` has a character for each byte. It throws a 4xx for a head that cannot be read with certainty. */
export function parsePartHead(text: string): PartHead {
  const headers = headersOf(text);
  const parameters = dispositionOf(headers.get('content-disposition') ?? '');
  checkTransferEncoding(headers.get('content-transfer-encoding') ?? '');
  const type = libraries.contentType().parse(headers.get('content-type') ?? '');
  return {
    name: nameIn(parameters, ['name', 'name*'], 'a field name') ?? '',
    fileName: nameIn(parameters, ['filename*', 'filename'], 'a file name'),
    mediaType: MEDIA_TYPE.test(type.type) ? type.type : 'text/plain',
    charset: type.parameters.charset || undefined,
  };
}

/** Of two headers with one name, the first counts. */
function headersOf(text: string): Map<string, string> {
  const headers = new Map<string, string>();
  // A line that starts with a space continues the one before it.
  for (const line of text === '' ? [] : text.replace(/\r\n(?=[ \t])/g, '').split('\r\n')) {
    const header = HEADER.exec(line);
    if (!header) {
      throw new BadRequestError('The multipart body is malformed: a header of a part is not `Name: value` and CR LF.');
    }
    const name = header[1]!.toLowerCase();
    if (!headers.has(name)) headers.set(name, header[2]!.trim());
  }
  return headers;
}

function dispositionOf(header: string): Map<string, string> {
  if (!/^form-data/i.test(header)) throw unreadableDisposition();
  const parameters = new Map<string, string>();
  for (let at = 'form-data'.length; at < header.length; at = PARAMETER.lastIndex) {
    PARAMETER.lastIndex = at;
    const parameter = PARAMETER.exec(header);
    if (!parameter) throw unreadableDisposition();
    const name = parameter[1]!.toLowerCase();
    // Other backslashes stay, because some clients send a Windows path without escaping it.
    if (!parameters.has(name)) parameters.set(name, parameter[3] ?? parameter[2]!.replace(/\\(["\\])/g, '$1'));
  }
  return parameters;
}

/** The first of `keys` that has a value. */
function nameIn(parameters: ReadonlyMap<string, string>, keys: string[], subject: string): string | undefined {
  for (const key of keys) {
    const value = parameters.get(key);
    if (!value) continue;
    const name = key.endsWith('*')
      ? decodeExtended(value, subject)
      : decodePartText(Buffer.from(value, 'latin1'), undefined, subject);
    if (name !== '') return unescapeName(name);
  }
  return undefined;
}

function decodeExtended(value: string, subject: string): string {
  const [, charset, escaped] = EXTENDED_VALUE.exec(value) ?? [];
  if (escaped === undefined) throw unreadableDisposition();
  return decodePartText(percentDecode(Buffer.from(escaped, 'latin1')), charset, subject);
}

function checkTransferEncoding(encoding: string): void {
  if (/^(7bit|8bit|binary)?$/i.test(encoding)) return;
  throw new BadRequestError(
    `The Content-Transfer-Encoding "${encoding.slice(0, 40).toLowerCase()}" is not supported. Send the bytes as they are.`,
  );
}

function unreadableDisposition(): BadRequestError {
  return new BadRequestError(
    'A part of the multipart body cannot be read. Each needs a Content-Disposition such as ' +
      '`form-data; name="a"; filename="b.txt"`, with any quote or backslash in a name escaped.',
  );
}
