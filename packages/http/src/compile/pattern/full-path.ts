import { describeValue, type Place, type ProblemReport } from '@tramline/core';
import type { Settings } from '../../contracts/app-options';
import { routingProblems } from '../../errors/problems/routing-problems';
import type { PathVariant } from '../plan';
import { parsePattern, PatternError } from './parse-pattern';
import { isSlash, misplacedWildcard, namesOf, regExpSegment, segmentVariants, type Segment } from './segments';

/** A pattern from the root down to some level. */
export interface FullPath {
  readonly text: string;
  readonly variants: readonly PathVariant[];
  /** The parameters of all variants together. */
  readonly names: readonly string[];
}

export const ROOT: FullPath = { text: '', variants: [{ segments: [], baseLength: 0 }], names: [] };

/** What a piece of path belongs to. A `base` counts toward `req.baseUrl`, and only a `route` may be a RegExp. */
export type PathRole = 'base' | 'controller' | 'route';

/** What one level adds to a path. */
export interface Piece {
  readonly text: string;
  readonly variants: readonly Segment[][];
  readonly names: readonly string[];
}

interface Reading {
  readonly settings: Settings;
  readonly report: ProblemReport;
  readonly pieces: Map<string, Piece>;
}

/** Every parent joined to every pattern of `path`. One that is bad is reported and left out. */
export function extendPaths(
  parents: readonly FullPath[],
  path: unknown,
  role: PathRole,
  place: Place,
  reading: Reading,
): FullPath[] {
  const { settings, report } = reading;
  const pieces: unknown[] = Array.isArray(path) && path.length > 0 ? path : [path];
  return pieces.flatMap((piece) => {
    try {
      const read = typeof piece === 'string' ? readOnce(piece, role, reading) : readPiece(piece, role, settings);
      return parents.map((parent) => join(parent, read, role));
    } catch (error) {
      if (!(error instanceof PatternError || error instanceof SyntaxError)) throw error;
      const fix = error instanceof PatternError ? error.fix : 'Mend the expression.';
      const shown = typeof piece === 'string' ? `'${piece}'` : describeValue(piece);
      report.add(routingProblems.BAD_PATTERN(shown, error.message, fix), place);
      return [];
    }
  });
}

/** Controllers repeat the same few paths, such as `/:id`. */
function readOnce(piece: string, role: PathRole, { settings, pieces }: Reading): Piece {
  const key = `${role} ${settings.caseSensitive} ${piece}`;
  let read = pieces.get(key);
  if (!read) pieces.set(key, (read = readPiece(piece, role, settings)));
  return read;
}

function readPiece(piece: unknown, role: PathRole, settings: Settings): Piece {
  if (role === 'route' && Object.prototype.toString.call(piece) === '[object RegExp]') {
    return pieceOf(String(piece), [[regExpSegment(piece as RegExp)]]);
  }
  if (typeof piece === 'object' && piece && ['path', 'version', 'host'].some((key) => key in piece)) {
    const fix =
      "Give the path alone. For a version, use a group, or Nest's @Version() on the methods under its adapter.";
    throw new PatternError('it is an object of options, as NestJS takes', fix);
  }
  if (typeof piece !== 'string') {
    const kinds = role === 'route' ? 'a string, a RegExp' : 'a string';
    throw new PatternError(
      'it is not a pattern',
      `Give ${kinds} or a list of them. An undefined value often comes from an import cycle.`,
    );
  }
  if (piece === '' || piece === '/') return pieceOf('', [[]]);
  if (piece !== piece.trim()) throw new PatternError('it starts or ends with a space', `Write '${piece.trim()}'.`);

  const text = /^\{*\//.test(piece) ? piece : `/${piece}`;
  const keepsSlash = settings.strictSlash && role !== 'base';
  const variants = segmentVariants(parsePattern(text), settings.caseSensitive).map((segments) => {
    checkLiterals(segments, text);
    if (segments.slice(0, role === 'base' ? undefined : -1).some(({ kind }) => kind === 'wildcard'))
      throw misplacedWildcard();
    return isSlash(segments.at(-1)) && !keepsSlash ? segments.slice(0, -1) : segments;
  });
  return pieceOf(keepsSlash ? text : text.replace(/\/$/, ''), variants);
}

function pieceOf(text: string, variants: Segment[][]): Piece {
  const lists = variants.map((segments) => segments.flatMap(namesOf));
  for (const names of lists) refuseRepeats(names, text);
  return { text, variants, names: [...new Set(lists.flat())] };
}

function refuseRepeats(names: readonly string[], text: string): void {
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined)
    throw new PatternError(`${text} has two parameters called ${repeated}`, 'Rename one of them.');
}

/** The limit protects the stack, because the table is built and searched by recursion. */
const MAX_SEGMENTS = 256;

function checkLiterals(segments: readonly Segment[], text: string): void {
  if (segments.length > MAX_SEGMENTS) {
    throw new PatternError(`it has more than ${MAX_SEGMENTS} segments`, 'Write *name for the rest of the path.');
  }
  if (segments.slice(0, -1).some(isSlash))
    throw new PatternError('it has an empty segment', 'Remove the doubled slash.');
  if (segments.some((segment) => segment.kind === 'literal' && /^\.\.?$/.test(segment.text))) {
    const plain = text.replace(/\/\.\.?(?=\/|$)/g, '') || '/';
    throw new PatternError('"." and ".." are for files, and clients never send them', `Write '${plain}'.`);
  }
}

function join(parent: FullPath, piece: Piece, role: PathRole): FullPath {
  const text = piece.text ? parent.text.replace(/\/$/, '') + piece.text : parent.text;
  const names = parent.names.length === 0 ? piece.names : parent.names.concat(piece.names);
  if (parent.names.length > 0) refuseRepeats(names, text);
  const variants: PathVariant[] = [];
  for (const { segments: before, baseLength } of parent.variants) {
    for (const added of piece.variants) {
      const last = added.length > 0 ? before.at(-1) : undefined;
      if (last?.kind === 'wildcard') throw misplacedWildcard();
      const segments = (isSlash(last) ? before.slice(0, -1) : before).concat(added);
      variants.push({ segments, baseLength: role === 'base' ? segments.length : baseLength });
    }
  }
  return { text, variants, names };
}
