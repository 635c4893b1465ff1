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
}

export const ROOT: FullPath = { text: '', variants: [{ segments: [], baseLength: 0 }] };

/** What a piece of path belongs to. A `base` counts toward `req.baseUrl`, and only a `route` may be a RegExp. */
export type PathRole = 'base' | 'controller' | 'route';

interface Surroundings {
  readonly settings: Settings;
  readonly report: ProblemReport;
}

/** Every parent joined to every pattern of `path`. One that is bad is reported and left out. */
export function extendPaths(
  parents: readonly FullPath[],
  path: unknown,
  role: PathRole,
  place: Place,
  { settings, report }: Surroundings,
): FullPath[] {
  const pieces: unknown[] = Array.isArray(path) && path.length > 0 ? path : [path];
  return pieces.flatMap((piece) => {
    try {
      const { text, variants } = readPiece(piece, role, settings);
      return parents.map((parent) => join(parent, text, variants, role));
    } catch (error) {
      if (!(error instanceof PatternError || error instanceof SyntaxError)) throw error;
      const fix = error instanceof PatternError ? error.fix : 'Mend the expression.';
      const shown = typeof piece === 'string' ? `'${piece}'` : describeValue(piece);
      report.add(routingProblems.BAD_PATTERN(shown, error.message, fix), place);
      return [];
    }
  });
}

export function parameterNames({ variants }: FullPath): string[] {
  return [...new Set(variants.flatMap(({ segments }) => segments.flatMap(namesOf)))];
}

function readPiece(piece: unknown, role: PathRole, settings: Settings): { text: string; variants: Segment[][] } {
  if (role === 'route' && Object.prototype.toString.call(piece) === '[object RegExp]') {
    return { text: String(piece), variants: [[regExpSegment(piece as RegExp)]] };
  }
  if (typeof piece !== 'string') {
    const kinds = role === 'route' ? 'a string, a RegExp' : 'a string';
    throw new PatternError(
      'it is not a pattern',
      `Give ${kinds} or a list of them. An undefined value often comes from an import cycle.`,
    );
  }
  if (piece === '' || piece === '/') return { text: '', variants: [[]] };
  if (piece !== piece.trim()) throw new PatternError('it starts or ends with a space', `Write '${piece.trim()}'.`);

  const text = /^\{*\//.test(piece) ? piece : `/${piece}`;
  const keepsSlash = settings.strictSlash && role !== 'base';
  const variants = segmentVariants(parsePattern(text), settings.caseSensitive).map((segments) => {
    checkLiterals(segments, text);
    if (role === 'base' && segments.some(({ kind }) => kind === 'wildcard')) throw misplacedWildcard();
    return isSlash(segments.at(-1)) && !keepsSlash ? segments.slice(0, -1) : segments;
  });
  return { text: keepsSlash ? text : text.replace(/\/$/, ''), variants };
}

function checkLiterals(segments: readonly Segment[], text: string): void {
  if (segments.slice(0, -1).some(isSlash))
    throw new PatternError('it has an empty segment', 'Remove the doubled slash.');
  if (segments.some((segment) => segment.kind === 'literal' && /^\.\.?$/.test(segment.text))) {
    const plain = text.replace(/\/\.\.?(?=\/|$)/g, '') || '/';
    throw new PatternError('"." and ".." are for files, and clients never send them', `Write '${plain}'.`);
  }
}

function join(parent: FullPath, text: string, pieces: readonly Segment[][], role: PathRole): FullPath {
  const variants = parent.variants.flatMap(({ segments: before, baseLength }) =>
    pieces.map((piece): PathVariant => {
      const segments = [...(piece.length > 0 && isSlash(before.at(-1)) ? before.slice(0, -1) : before), ...piece];
      if (segments.slice(0, -1).some(({ kind }) => kind === 'wildcard')) throw misplacedWildcard();
      const names = segments.flatMap(namesOf);
      const repeated = names.find((name, index) => names.indexOf(name) !== index);
      if (repeated !== undefined) {
        throw new PatternError(`${parent.text}${text} has two parameters called ${repeated}`, 'Rename one of them.');
      }
      return { segments, baseLength: role === 'base' ? segments.length : baseLength };
    }),
  );
  return { text: text ? parent.text.replace(/\/$/, '') + text : parent.text, variants };
}
