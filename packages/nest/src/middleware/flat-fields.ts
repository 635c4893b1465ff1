export interface DecodingOptions {
  /** The most fields that are read. */
  readonly fields: number;
  readonly isLatin1?: boolean;
  /** Whether a field `utf8` tells the charset, as Rails's forms have it. */
  readonly charsetSentinel?: boolean;
  /** Whether `&#9786;` in Latin-1 stands for that character. */
  readonly interpretNumericEntities?: boolean;
}

const SENTINELS = new Map([
  ['utf8=%e2%9c%93', false],
  ['utf8=%26%2310003%3b', true],
]);

/** The decoded values of each name in URL-encoded text. */
export function readFlatFields(text: string, options: DecodingOptions): Record<string, string[]> {
  const parts = text.split('&', options.fields);
  const at = options.charsetSentinel ? parts.findIndex((part) => part.startsWith('utf8=')) : -1;
  const isLatin1 = (at < 0 ? undefined : SENTINELS.get(parts.splice(at, 1)[0]!.toLowerCase())) ?? options.isLatin1;
  const decode = isLatin1 ? decodeLatin1 : decodeUtf8;
  const fields: Record<string, string[]> = Object.create(null);
  for (const sent of parts) {
    const part = sent.replace(/%5b/gi, '[').replace(/%5d/gi, ']');
    // A name may have an equals sign between its brackets.
    const first = part.indexOf('=');
    const isInBrackets = part.includes(']=') && (sent.includes(']=') || part.lastIndexOf('[', first) >= 0);
    const equals = isInBrackets ? part.indexOf(']=') + 1 : first;
    let value = equals < 0 ? '' : decode(part.slice(equals + 1));
    if (isLatin1 && options.interpretNumericEntities) value = value.replace(/&#(\d+);/g, (_, code) => character(+code));
    (fields[decode(equals < 0 ? part : part.slice(0, equals))] ??= []).push(value);
  }
  return fields;
}

/** Text with a bad escape is kept as it was sent. */
function decodeUtf8(text: string): string {
  const spaced = text.replaceAll('+', ' ');
  try {
    return decodeURIComponent(spaced);
  } catch {
    return spaced;
  }
}

function decodeLatin1(text: string): string {
  return text.replaceAll('+', ' ').replace(/%([\da-f]{2})/gi, (_, hex: string) => character(parseInt(hex, 16)));
}

function character(code: number): string {
  return code > 0x10ffff ? '\ufffd' : String.fromCodePoint(code);
}
