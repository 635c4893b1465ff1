import { existsSync, readFileSync, writeFileSync } from 'node:fs';

/** A replacement within one line. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const INLINE_MAP = /(?<=\n\/\/# sourceMappingURL=data:application\/json;base64,)[\w+/=]+(?=\s*$)/;
/** A number ends at its first digit below 32. */
const FIRST_NUMBER = /^[g-z0-9+/]*[A-Za-f]/;

/** Writes `code` with the edits, and moves the columns of its source map to match. */
export function editOutput(file: string, code: string, edits: readonly Edit[]): void {
  // From the end, so that the positions of the remaining edits stay true.
  const backwards = edits.toSorted((a, b) => b.start - a.start);
  const moveColumns = (json: string): string => {
    const map: { mappings: string } = JSON.parse(json);
    const lines = map.mappings.split(';');
    for (const { start, end, text } of backwards) {
      const before = code.slice(Number(code.startsWith('\uFEFF')), end).split(/\r\n|[\n\r\u2028\u2029]/);
      const line = before.length - 1;
      if (lines[line]) lines[line] = shift(lines[line], before[line]!.length, text.length - (end - start));
    }
    return JSON.stringify({ ...map, mappings: lines.join(';') });
  };

  const edited = backwards
    .reduce((result, { start, end, text }) => result.slice(0, start) + text + result.slice(end), code)
    .replace(INLINE_MAP, (map) => Buffer.from(moveColumns(Buffer.from(map, 'base64').toString())).toString('base64'));
  writeFileSync(file, edited);
  const mapFile = `${file}.map`;
  if (existsSync(mapFile)) writeFileSync(mapFile, moveColumns(readFileSync(mapFile, 'utf8')));
}

/** Each segment starts with its distance from the one before, so moving one moves the rest of the line. */
function shift(line: string, fromColumn: number, by: number): string {
  const segments = line.split(',');
  let column = 0;
  for (const [index, segment] of segments.entries()) {
    const digits = FIRST_NUMBER.exec(segment)![0];
    const distance = decode(digits);
    column += distance;
    if (column < fromColumn) continue;
    segments[index] = encode(distance + by) + segment.slice(digits.length);
    break;
  }
  return segments.join(',');
}

/** Five bits a digit, the lowest first. The lowest bit of all is the sign. */
function decode(digits: string): number {
  const bits = [...digits].reduceRight((sum, digit) => sum * 32 + (DIGITS.indexOf(digit) % 32), 0);
  return bits & 1 ? -(bits >> 1) : bits >> 1;
}

function encode(value: number): string {
  let bits = Math.abs(value) * 2 + Number(value < 0);
  let digits = '';
  for (; bits >= 32; bits >>= 5) digits += DIGITS[32 + (bits % 32)];
  return digits + DIGITS[bits];
}
