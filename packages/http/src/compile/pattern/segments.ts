import { appendText, flagsFor, PatternError, UNNAMED, type PatternToken } from './parse-pattern';

/** What stands between two slashes of a pattern. Its text is decoded, and folded to lower case if case is ignored. */
export type Segment = LiteralSegment | MixedSegment | ParamSegment | RegExpSegment | WildcardSegment;

export interface LiteralSegment {
  readonly kind: 'literal';
  readonly text: string;
}

/** Text and parameters together, as in `:name.:ext`. */
export interface MixedSegment {
  readonly kind: 'mixed';
  /** The text before, between and after the parameters: one more than there are names. */
  readonly texts: readonly string[];
  readonly names: readonly string[];
  /** Only if a parameter is constrained. Its groups are named `$0`, `$1` and so on. */
  readonly expression: RegExp | undefined;
}

export interface ParamSegment {
  readonly kind: 'param';
  readonly name: string;
  readonly expression: RegExp | undefined;
}

/** Takes the rest of the path. */
export interface RegExpSegment {
  readonly kind: 'regexp';
  readonly expression: RegExp;
  /** One for each capturing group. */
  readonly names: readonly string[];
}

/** Takes the rest of the path. */
export interface WildcardSegment {
  readonly kind: 'wildcard';
  /** The text before the star, as in `abc*`. */
  readonly text: string;
  readonly name: string;
  /** `some` needs a character (`/*rest`), `any` only its slash or text (`/*`), and `none` not even that (`{/*rest}`). */
  readonly needs: 'some' | 'any' | 'none';
}

/** Stands for an escaped slash in decoded text, where a real NUL is never let in. */
export const ESCAPED_SLASH = '\0';

const MAX_VARIANTS = 256;

/** Lower case of the same length, so that a position in the folded text is the same position in the original. */
export function foldCase(text: string): string {
  const lower = text.toLowerCase();
  // `toLowerCase` on a whole string makes İ longer, and gives Σ one of two forms, depending on its position.
  if (lower.length === text.length && !text.includes('Σ')) return lower;
  return Array.from(text, (char) => (char.toLowerCase().length === char.length ? char.toLowerCase() : char)).join('');
}

/** One list of segments for each choice of the optional parts, the fullest first. A trailing slash is an empty literal. */
export function segmentVariants(tokens: readonly PatternToken[], caseSensitive: boolean): Segment[][] {
  const tail = optionalRest(tokens);
  return expand(tail ? tokens.slice(0, -1) : tokens).map((flat) => {
    const segments = split(flat).map((parts) => segmentOf(parts, caseSensitive));
    if (tail && isSlash(segments.at(-1))) segments.pop();
    return tail ? [...segments, tail] : segments;
  });
}

export function isSlash(segment: Segment | undefined): boolean {
  return segment?.kind === 'literal' && segment.text === '';
}

export function namesOf(segment: Segment): readonly string[] {
  if (segment.kind === 'literal') return [];
  return 'names' in segment ? segment.names : [segment.name];
}

/** A RegExp route's segment. Groups without a name are numbered from 0, as in Express. */
export function regExpSegment({ source, flags }: RegExp): RegExpSegment {
  const groups = [...source.matchAll(/\\.|\[(?:\\.|[^\]\\])*\]|(\()(?:\?<([^=!][^>]*)>|(?!\?))/g)].filter(
    (each) => each[1],
  );
  let unnamed = 0;
  const names = groups.map((group) => group[2] ?? String(unnamed++));
  // These two flags make an expression remember where it last matched.
  return { kind: 'regexp', expression: new RegExp(source, flags.replace(/[gy]/g, '')), names };
}

/** `{/*rest}` and `/{*rest}` stay one segment, so that they rank as a wildcard even where they match nothing. */
function optionalRest(tokens: readonly PatternToken[]): WildcardSegment | undefined {
  const last = tokens.at(-1);
  if (last?.kind !== 'optional') return undefined;
  const isBare = last.tokens.length === 1;
  const [slash, star, more] = isBare ? [tokens.at(-2), ...last.tokens] : last.tokens;
  const followsSlash = slash?.kind === 'text' && (isBare ? slash.text.endsWith('/') : slash.text === '/');
  return followsSlash && star?.kind === 'wildcard' && !more
    ? { kind: 'wildcard', text: '', name: star.name, needs: 'none' }
    : undefined;
}

function expand(tokens: readonly PatternToken[]): PatternToken[][] {
  let variants: PatternToken[][] = [[]];
  for (const token of tokens) {
    const choices = token.kind === 'optional' ? [...expand(token.tokens), []] : [[token]];
    variants = variants.flatMap((variant) => choices.map((choice) => [...variant, ...choice]));
    if (variants.length > MAX_VARIANTS) throw new PatternError('it has too many optional parts', 'Use several routes.');
  }
  return variants;
}

function split(tokens: readonly PatternToken[]): PatternToken[][] {
  const segments: PatternToken[][] = [[]];
  for (const token of tokens) {
    if (token.kind !== 'text') segments.at(-1)!.push(token);
    else {
      token.text.split('/').forEach((text, index) => {
        if (index > 0) segments.push([]);
        if (text) appendText(segments.at(-1)!, text);
      });
    }
  }
  return segments[0]!.length === 0 ? segments.slice(1) : segments;
}

function segmentOf(parts: readonly PatternToken[], caseSensitive: boolean): Segment {
  const texts = [''];
  const params: Extract<PatternToken, { kind: 'param' }>[] = [];
  for (const [index, part] of parts.entries()) {
    if (part.kind === 'text') texts[params.length] = literalText(part.text, caseSensitive);
    else if (part.kind === 'param') {
      if (params.length > 0 && !texts.at(-1)) {
        throw new PatternError(
          `nothing separates :${part.name} from the parameter before it`,
          'Put text between them.',
        );
      }
      params.push(part);
      texts.push('');
    } else if (part.kind === 'wildcard') {
      if (params.length > 0 || index < parts.length - 1) throw misplacedWildcard();
      return { kind: 'wildcard', text: texts[0]!, name: part.name, needs: part.name === UNNAMED ? 'any' : 'some' };
    }
  }
  const [only] = params;
  if (!only) return { kind: 'literal', text: texts[0]! };
  const anchored = (source: string): RegExp =>
    new RegExp(`^(?:${source})$`, flagsFor(source) + (caseSensitive ? '' : 'i'));
  if (parts.length === 1) {
    return { kind: 'param', name: only.name, expression: only.constraint ? anchored(only.constraint) : undefined };
  }
  const constraints = params.map(({ constraint }) => constraint);
  const expression = constraints.some(Boolean) ? anchored(mixedSource(texts, constraints)) : undefined;
  return { kind: 'mixed', texts, names: params.map(({ name }) => name), expression };
}

export function misplacedWildcard(): PatternError {
  return new PatternError(
    'a wildcard takes the rest of the path, so nothing can follow it or share its segment but leading text',
    'Use :name for one segment, or a RegExp.',
  );
}

/**
 * A parameter without a constraint may not contain the text before it, unless it is the first such parameter. Otherwise
 * matching would take quadratic time.
 */
function mixedSource(texts: readonly string[], constraints: readonly (string | undefined)[]): string {
  const quoted = texts.map((text) => text.replaceAll(ESCAPED_SLASH, '/').replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'));
  const firstFree = constraints.indexOf(undefined);
  const groups = constraints.map((constraint, index) => {
    const free = index === firstFree ? '[^]+' : `(?:(?!${quoted[index]})[^])+`;
    return `(?<$${index}>${constraint ?? free})${quoted[index + 1]}`;
  });
  return quoted[0] + groups.join('');
}

function literalText(written: string, caseSensitive: boolean): string {
  let text = written;
  try {
    if (written.includes('%')) text = decodeURIComponent(written);
  } catch {
    // A percent sign that does not start an escape is taken literally.
  }
  if (/\p{Cc}/u.test(text)) throw new PatternError('it has a control character', 'Remove it.');
  text = text.replaceAll('/', ESCAPED_SLASH);
  return caseSensitive ? text : foldCase(text);
}
