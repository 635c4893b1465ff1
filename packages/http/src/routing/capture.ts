import { ESCAPED_SLASH, type Segment } from '../compile/pattern/segments';
import { BadRequestError } from '../errors/status-errors';
import { execRest, splitMixed, withSlashes } from './match-segment';
import { refuseDotSegments, segmentEnd } from './request-path';

/** A pattern of literals and whole-segment parameters, as most are: the length of each literal, or the parameter's name. */
export type Outline = readonly (number | string)[];

/** Undefined for any other pattern. */
export function outlineOf(segments: readonly Segment[]): Outline | undefined {
  const outline: (number | string)[] = [];
  for (const segment of segments) {
    if (segment.kind !== 'literal' && segment.kind !== 'param') return undefined;
    outline.push(segment.kind === 'literal' ? segment.text.length : segment.name);
  }
  return outline.slice(0, outline.findLastIndex((part) => typeof part === 'string') + 1);
}

/**
 * Gives the same result as `captureParams`, but reads one small array instead of an object for each segment. That saves
 * a request 0.1 to 0.2 µs with 1,000 routes, and about 0.6 µs with 10,000 (Node 20 and 24).
 */
export function captureOutlined(outline: Outline, path: string): Record<string, string> {
  const params: Record<string, string> = {};
  for (let index = 0, slash = 0; index < outline.length; index++) {
    const part = outline[index]!;
    const end = typeof part === 'number' ? slash + 1 + part : segmentEnd(path, slash);
    if (typeof part === 'string') params[part] = withSlashes(path.slice(slash + 1, end));
    slash = end;
  }
  return params;
}

/** The parameters of a path that is known to match. One that could climb out of a folder is a 400. */
export function captureParams(
  segments: readonly Segment[],
  path: string,
  caseSensitive: boolean,
): Record<string, string> {
  const params: Record<string, string> = {};
  let slash = 0;
  for (const segment of segments) {
    const end = segment.kind === 'literal' ? slash + 1 + segment.text.length : segmentEnd(path, slash);
    if (segment.kind === 'param') {
      params[segment.name] = withSlashes(path.slice(slash + 1, end));
    } else if (segment.kind === 'mixed') {
      assign(params, segment.names, splitMixed(segment, path.slice(slash + 1, end), caseSensitive)!);
    } else if (segment.kind === 'regexp') {
      assign(params, segment.names, execRest(segment, path.slice(slash), false)!.slice(1));
    } else if (segment.kind === 'wildcard') {
      const rest = path.slice(slash + 1 + segment.text.length);
      if (rest.includes(ESCAPED_SLASH) || rest.includes('\\')) {
        throw new BadRequestError('The path has an escaped slash or a backslash where a wildcard matches.');
      }
      if (rest !== '' || segment.needs !== 'none') assign(params, [segment.name], [rest]);
    }
    slash = end;
  }
  return params;
}

/** A part of a segment may be a dot segment although the whole is none, as in `/fetch-..`. */
function assign(
  params: Record<string, string>,
  names: readonly string[],
  values: readonly (string | undefined)[],
): void {
  values.forEach((value, index) => {
    if (value === undefined) return;
    refuseDotSegments(value);
    params[names[index]!] = withSlashes(value);
  });
}
