// Repetitive and near-miss input for each parser. An input is a name, the status that it must get, and a function that
// makes a request of about `size` bytes. Bodies have a character for each byte.
const { encode } = require('iconv-lite');

const FORM = 'application/x-www-form-urlencoded';
const LONG_BOUNDARY = 'a'.repeat(199) + 'b';

const fill = (unit, size) => unit.repeat(Math.floor(size / unit.length));
const bytesOf = (text, charset = 'utf8') => encode(text, charset).toString('latin1');

/** One piece for each 1,000 bytes, so that the larger size has as many fields as the default limit allows. */
const pieces = (size, make) => Array.from({ length: size / 1000 }, (_, index) => make(index));

const posting = (path, type) => (body) => ({ path, type, body });
const json = posting('/any', 'application/json');
const form = posting('/order', FORM);
const text = (charset, body) => posting('/any', `text/plain; charset=${charset}`)(body);
/**
 * For valid JSON that is little more than objects and lists. `JSON.parse` alone takes about 35 times as long for the
 * larger size, whose values outlive V8's young generation. So these are held to every limit but that of the ratio.
 */
const dense = (request) => ({ ...request, isDenseJson: true });
const byteByByte = (request) => ({ ...request, isByteByByte: true });

const head = (name, more = '') => `Content-Disposition: form-data; name="${name}"${more}\r\n\r\n`;
const FILE = head('file', '; filename="a"');
const typed = (name, type) => head(name, `\r\nContent-Type: ${type}`);
const rawParts = (body, boundary = 'b') => posting('/upload', `multipart/form-data; boundary=${boundary}`)(body);
const parts = (all, boundary = 'b') =>
  rawParts(`${all.map((part) => `--${boundary}\r\n${part}\r\n`).join('')}--${boundary}--`, boundary);
/** As many heads of nearly the largest size as fit. */
const largeHeads = (size, make) => parts(Array.from({ length: size / 16_500 }, () => make(16_000)));

const MULTIPART = [
  [
    'U+FFFD in a run of one letter',
    204,
    (size) =>
      parts([
        head('x') + fill('a', size / 2),
        head('a') +
          bytesOf(
            fill('a', size / 4)
              .concat('\ufffd')
              .repeat(2),
          ),
      ]),
  ],
  ['many fields with U+FFFD', 204, (size) => parts(pieces(size, () => head('tags') + bytesOf(fill('\ufffd', 300))))],
  ['only delimiters', 400, (size) => rawParts(fill('\r\n--b', size))],
  ['parts without headers', 400, (size) => rawParts(fill('--b\r\n\r\n\r\n', size))],
  ['tiny parts', 400, (size) => rawParts(fill(`--b\r\n${head('a')}\r\n`, size))],
  [
    'untouched file inputs',
    400,
    (size) => rawParts(fill(`--b\r\n${typed('a', 'application/octet-stream')}\r\n`, size)),
  ],
  ['delimiters after the last', 204, (size) => rawParts(parts([head('a')]).body + fill('\r\n--b', size))],
  ['a preamble of near-miss delimiters', 400, (size) => rawParts(fill('\r\n--', size))],
  ['a file of CRs', 204, (size) => parts([FILE + fill('\r', size)])],
  ['a long boundary, its letter', 204, (size) => parts([FILE + fill('a', size)], LONG_BOUNDARY)],
  [
    'a long boundary, all but its end',
    204,
    (size) => parts([FILE + fill(`\r\n--${LONG_BOUNDARY.slice(0, -1)}`, size)], LONG_BOUNDARY),
  ],
  [
    'a long boundary, all but its start',
    204,
    (size) => parts([FILE + fill(`\n--${LONG_BOUNDARY}`, size)], LONG_BOUNDARY),
  ],
  ['one endless head', 400, (size) => parts([fill('a', size)])],
  ['heads of many headers', 204, (size) => largeHeads(size, (room) => fill('a:\r\n', room) + head('x'))],
  ['heads of folded lines', 204, (size) => largeHeads(size, (room) => `a:${fill('\r\n ', room)}\r\n${head('x')}`)],
  ['heads of many parameters', 204, (size) => largeHeads(size, (room) => head('x', fill(';a=b', room)))],
  ['heads of spaces', 204, (size) => largeHeads(size, (room) => head('x', `${fill(' ', room)};a=b`))],
  ['names of escapes', 204, (size) => largeHeads(size, (room) => head(fill('\\"%22', room)))],
  [
    'Windows-1252 with gaps',
    204,
    (size) => parts([typed('a', 'text/plain; charset=latin1') + fill('\x81aaaaaaaaaaaaaaaaaaaaaaaa', size)]),
  ],
  [
    'a JSON part of empty objects',
    204,
    (size) => dense(parts([`${typed('lines', 'application/json')}[${fill('{},', size)}{}]`])),
  ],
  [
    'a JSON part of indexes, for a schema',
    204,
    (size) =>
      dense({ ...parts([`${typed('rows', 'application/json')}[${fill('{"1000":1},', size)}{}]`]), path: '/schema' }),
  ],
  ['a file, a byte a chunk', 204, (size) => byteByByte(parts([FILE + fill('\r\n--a', size)]))],
];

/** These go in a form and in a query. */
const FIELDS = [
  [
    'deep names of indexes with gaps',
    204,
    (size) => pieces(size, (index) => `extra[k${index}]${'[1000]'.repeat(15)}=${fill('a', 880)}`).join('&'),
  ],
  ['only ampersands', 204, (size) => fill('&', size)],
  ['tiny fields', 400, (size) => fill('a&', size)],
  ['plus signs', 204, (size) => `a=${fill('+', size)}`],
  ['percent signs that start no escape', 204, (size) => `a=${fill('%', size)}`],
  ['escapes, the last one bad', 400, (size) => `a=${fill('%C3%A9', size)}%C3`],
  ['a name that is nearly __proto__', 204, (size) => `${fill('__proto_', size)}=1`],
  ['a name of brackets', 400, (size) => `a${fill('[]', size)}=1`],
  ['a name of dots', [204, 400], (size) => `extra${fill('.a', size)}=1`],
  ['long names that differ at the end', 204, (size) => alikeNames(size)],
  [
    'deep names',
    [204, 400],
    (size) => pieces(size, (index) => `extra[k${index}]${'[abcdefghijklm]'.repeat(61)}=1`).join('&'),
  ],
  [
    'as many levels as allowed',
    204,
    (size) => pieces(size, (index) => `extra[k${index}]${'[abcdefghijklm]'.repeat(15)}=${fill('a', 700)}`).join('&'),
  ],
  ['deep rows', 204, (size) => pieces(size, () => `extra[a]${'[][a]'.repeat(7)}=${fill('a', 940)}`).join('&')],
  [
    'rows with long indexes',
    204,
    (size) => pieces(size, (index) => `lines[${fill('1', 980)}${index}][sku]=`).join('&'),
  ],
];

/** V8 hashes a string of more than 16,383 characters by its length alone, so these all collide. */
function alikeNames(size) {
  return Array.from({ length: size / 16_500 }, (_, index) => `${fill('a', 16_400)}${100 + index}=`).join('&');
}

const FORMS = [
  ...FIELDS.map(([name, status, make]) => [name, status, (size) => form(make(size))]),
  ['escapes in Shift JIS', 204, (size) => posting('/order', `${FORM}; charset=shift_jis`)(`a=${fill('%83e', size)}`)],
  ['JSON', 415, (size) => form(`[${fill('{},', size)}{}]`)],
  ['nearly JSON', 400, (size) => form(`${fill('[', size)}=`)],
];

const JSON_FAULTS = [
  ['keys that are indexes with gaps', 204, (size) => dense(json(`[${fill('{"1000":1},', size)}1]`))],
  ['lists that never close', 400, (size) => json(fill('[', size))],
  ['objects that never close', 400, (size) => json(fill('{"a":', size))],
  ['lists nested too deep', 400, (size) => json(fill('[', size / 2) + fill(']', size / 2))],
  [
    'lists nested as deep as allowed',
    204,
    (size) => dense(json(`[${fill(`${'['.repeat(63)}${']'.repeat(63)},`, size)}1]`)),
  ],
  ['a fault after many objects', 400, (size) => json(`[${fill('{},', size)}]`)],
  ['a fault after many values', 400, (size) => json(`[${fill('1,', size)}]`)],
  ['a fault after many lines', 400, (size) => json(`${fill('\n', size)}x`)],
  ['a string of escapes with no end', 400, (size) => json(`"${fill('\\n', size)}`)],
  ['a number with no end', 400, (size) => json(`${fill('1', size)}.`)],
  ['long numbers', [204, 400], (size) => json(`[${fill('9007199254740993,', size)}1]`)],
  ['keys that are nearly __proto__', 204, (size) => json(`[${fill('{"\\u005f_proto_":1},', size)}1]`)],
  ['empty objects for a DTO', 204, (size) => dense({ ...json(`{"lines":[${fill('{},', size)}{}]}`), path: '/order' })],
  ['wrong elements for a DTO', 400, (size) => ({ ...json(`{"lines":[${fill('1,', size)}1]}`), path: '/order' })],
  ['spaces, a byte a chunk', 204, (size) => byteByByte(json(`${fill(' ', size)}1`))],
];

const CHARSETS = [
  ['UTF-8 of U+FFFD, the last byte bad', 400, (size) => text('utf-8', `${fill(bytesOf('\ufffd'), size)}\xff`)],
  ['Latin-1 of controls', 204, (size) => text('latin1', fill('\x80\x81', size))],
  ['UTF-16 with no byte order', 204, (size) => text('utf-16', fill(bytesOf('a😀', 'utf-16be'), size))],
  ['UTF-16 of lone surrogates', 400, (size) => text('utf-16le', fill('\x00\xd8', size))],
  ['UTF-32 out of range', 400, (size) => text('utf-32', fill('\xff\xff\xff\x7f', size))],
  ['GB18030 of four-byte characters', 204, (size) => text('gb18030', fill(bytesOf('😀', 'gb18030'), size))],
  ['GB18030 of characters cut short', 400, (size) => text('gb18030', fill('\x81\x30\x81', size))],
];

const PATHS = [
  ['only slashes', [400, 404], (size) => fill('/', size)],
  ['many segments', 204, (size) => `/rest${fill('/a', size)}`],
  ['doubled slashes', [204, 400], (size) => `/rest${fill('//a', size)}`],
  ['backslashes', 400, (size) => `/rest/${fill('\\a', size)}`],
  ['segments that are nearly dots', 204, (size) => `/rest${fill('/...', size)}`],
  ['escaped letters', 204, (size) => `/one/${fill('%61', size)}`],
  ['escaped slashes', 204, (size) => `/one/${fill('%2F', size)}`],
  ['escapes, the last one bad', 400, (size) => `/one/${fill('%C3%A9', size)}%C3`],
  ['letters that fold unevenly', 204, (size) => `/mixed/a-b-${fill('%C4%B0', size)}.json`],
  ['only separators', [204, 404], (size) => `/mixed/${fill('-', size)}.json`],
  ['near-miss separators', 404, (size) => `/words/${fill('-to', size).replaceAll('o-', 'o+')}`],
  ['a near miss of a constraint', 404, (size) => `/typed/${fill('1-', size)}x`],
];

const getting = (inputs, start) =>
  inputs.map(([name, status, make]) => [name, status, (size) => ({ path: start + make(size) })]);

module.exports = {
  multipart: MULTIPART,
  forms: FORMS,
  queries: getting(FIELDS, '/query?'),
  json: JSON_FAULTS,
  paths: getting(PATHS, ''),
  charsets: CHARSETS,
};
