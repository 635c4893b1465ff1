import {
  ESCAPED_SLASH,
  foldCase,
  type MixedSegment,
  type RegExpSegment,
  type Segment,
  type WildcardSegment,
} from '../compile/pattern/segments';

/** Decoded text as users see it. */
export function withSlashes(text: string): string {
  return text.includes(ESCAPED_SLASH) ? text.replaceAll(ESCAPED_SLASH, '/') : text;
}

/** Whether one segment of a path fits one of a pattern. */
export function fits(segment: Segment, text: string, caseSensitive: boolean): boolean {
  switch (segment.kind) {
    case 'literal':
      return segment.text === (caseSensitive ? text : foldCase(text));
    case 'param':
      return text !== '' && (segment.expression === undefined || segment.expression.test(withSlashes(text)));
    case 'mixed':
      return splitMixed(segment, text, caseSensitive) !== undefined;
    default:
      return false;
  }
}

/** The values of a mixed segment's parameters, if it fits. */
export function splitMixed(
  { texts, names, expression }: MixedSegment,
  text: string,
  caseSensitive: boolean,
): string[] | undefined {
  if (expression) {
    const groups = expression.exec(withSlashes(text))?.groups;
    return groups && names.map((_, index) => groups[`$${index}`]!);
  }
  const folded = caseSensitive ? text : foldCase(text);
  const [head, tail] = [texts[0]!, texts.at(-1)!];
  if (!folded.startsWith(head) || !folded.endsWith(tail)) return undefined;

  // It splits from the right, as path-to-regexp does. A later parameter cannot contain the separator before it, unless
  // it equals that separator. So it can start at only a few places near the last separator, and the work is linear in
  // the segment's length.
  const splitUpTo = (index: number, end: number): string[] | undefined => {
    if (index === 0) return end > head.length ? [text.slice(head.length, end)] : undefined;
    const separator = texts[index]!;
    const last = folded.lastIndexOf(separator, end - 1);
    const starts = Array.from(separator, (_, overlap) => last + separator.length - overlap);
    if (folded.endsWith(separator, end)) starts.push(end - separator.length);
    for (const start of starts) {
      if (start >= end || !folded.endsWith(separator, start)) continue;
      const earlier = splitUpTo(index - 1, start - separator.length);
      if (earlier) return [...earlier, text.slice(start, end)];
    }
    return undefined;
  };
  return splitUpTo(names.length - 1, text.length - tail.length);
}

/** Whether a wildcard takes the rest of a path, which is empty or starts with a slash. */
export function fitsWildcard({ text, needs }: WildcardSegment, rest: string, caseSensitive: boolean): boolean {
  if (needs === 'none') return true;
  const lead = rest.slice(1, text.length + 1);
  return rest.length > text.length + (needs === 'some' ? 1 : 0) && text === (caseSensitive ? lead : foldCase(lead));
}

/** Tries a route's RegExp on the rest of a path, with its trailing slash and, unless that matters, without. */
export function execRest({ expression }: RegExpSegment, rest: string, strictSlash: boolean): RegExpExecArray | null {
  const text = rest || '/';
  const match = expression.exec(text);
  return match ?? (!strictSlash && text.length > 1 && text.endsWith('/') ? expression.exec(text.slice(0, -1)) : null);
}
