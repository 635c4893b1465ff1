import type { Segment } from '@tramline/http';
import { patternOf } from '../schema/pattern';

/** A parameter's place in a path. */
export interface Slot {
  /** As in the route's pattern. */
  readonly name: string;
  readonly isConstrained?: boolean;
  /** The constraint, if a pattern can say it. */
  readonly pattern?: string;
  readonly isWildcard?: boolean;
}

/** One spelling of a route's path, as OpenAPI sees it. */
export interface PathTemplate {
  /** The path with `{}` for each parameter. OpenAPI treats paths with the same signature as one path. */
  readonly signature: string;
  readonly slots: readonly Slot[];
}

/** None for a RegExp, which no template can stand for, and two for a wildcard that may be left out. */
export function templatesOf(segments: readonly Segment[]): PathTemplate[] {
  if (!segments.every((segment) => segment.kind !== 'regexp')) return [];
  const last = segments.at(-1);
  const spellings = last?.kind === 'wildcard' && last.needs === 'none' ? [segments.slice(0, -1), segments] : [segments];
  return spellings.map((spelling) => {
    const parts = spelling.map(partOf);
    return {
      signature: `/${parts.map(({ signature }) => signature).join('/')}`,
      slots: parts.flatMap(({ slots }) => slots),
    };
  });
}

/** The path with these names in place of each `{}`. */
export function pathOf(signature: string, names: readonly string[]): string {
  let index = 0;
  return signature.replaceAll('{}', () => `{${names[index++]}}`);
}

function partOf(segment: Exclude<Segment, { kind: 'regexp' }>): PathTemplate {
  switch (segment.kind) {
    case 'literal':
      return { signature: escaped(segment.text), slots: [] };
    case 'param': {
      const constraint = segment.expression?.source.replace(/^\^\(\?:(.*)\)\$$/, '$1');
      return { signature: '{}', slots: [{ name: segment.name, ...constrained(constraint, segment.expression) }] };
    }
    case 'mixed': {
      const slots = segment.names.map((name, index) => ({
        name,
        ...constrained(groupOf(segment.expression, index), segment.expression),
      }));
      return { signature: segment.texts.map(escaped).join('{}'), slots };
    }
    case 'wildcard':
      return { signature: `${escaped(segment.text)}{}`, slots: [{ name: segment.name, isWildcard: true }] };
  }
}

/** Letters of any script stay readable. In a plan's text, NUL stands for an escaped slash. */
function escaped(text: string): string {
  return text.replace(/[ "#%<>?[\\\]^`{|}]/g, encodeURIComponent).replaceAll('\0', '%2F');
}

/** Where routes ignore case, the pattern has the spelling that was written. */
function constrained(constraint: string | undefined, expression: RegExp | undefined): Partial<Slot> {
  if (constraint === undefined) return {};
  const source = constraint.includes('|') ? `^(?:${constraint})$` : `^${constraint}$`;
  return { isConstrained: true, pattern: patternOf({ source, flags: expression?.unicode ? 'u' : '' }) };
}

/** The constraint of one parameter of a mixed segment, whose expression has a group named `$0`, `$1`, … for each. */
function groupOf(expression: RegExp | undefined, index: number): string | undefined {
  const rest = expression?.source.split(`(?<$${index}>`)[1] ?? '';
  let depth = 1;
  // Escapes and classes are matched only to step over the parentheses in them.
  for (const { 0: token, index: end } of rest.matchAll(/\\.|\[(?:\\.|[^\]\\])*\]|[()]/g)) {
    if (token === '(') depth++;
    if (token !== ')' || --depth > 0) continue;
    const group = rest.slice(0, end);
    const isFree = /^\[\^\]\+$|^\(\?:\(\?!.*\)\[\^\]\)\+$/.test(group);
    return isFree ? undefined : group;
  }
  return undefined;
}
