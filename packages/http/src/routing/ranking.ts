import type { Segment } from '../compile/pattern/segments';
import type { RoutePlan } from '../compile/plan';

/** One spelling of one route. */
export interface Candidate {
  readonly plan: RoutePlan;
  readonly segments: readonly Segment[];
  /** A key that is the same for all patterns that match the same paths. */
  readonly signature: string;
  /** The alphabetically first pattern with this signature. It keeps such patterns together in the ranking. */
  readonly firstPattern: string;
}

/** The kinds of segment, from the most specific. The end of a pattern competes only with those that take the rest. */
const KINDS = ['literal', 'mixed', 'constrained', 'parameter', 'end', 'RegExp', 'wildcard'] as const;

function kindOf(segment: Segment | undefined): (typeof KINDS)[number] {
  if (!segment) return 'end';
  if (segment.kind === 'param') return segment.expression ? 'constrained' : 'parameter';
  return segment.kind === 'regexp' ? 'RegExp' : segment.kind;
}

function literalLength(segment: Segment | undefined): number {
  if (segment?.kind === 'mixed') return segment.texts.join('').length;
  return segment?.kind === 'wildcard' ? segment.text.length : 0;
}

/** Negative if `a` is the more specific. */
export function compareSegment(a: Segment | undefined, b: Segment | undefined): number {
  if (kindOf(a) === kindOf(b)) return literalLength(b) - literalLength(a);
  return KINDS.indexOf(kindOf(a)) - KINDS.indexOf(kindOf(b));
}

/** Segment by segment: the first difference decides. */
export function comparePatterns(a: readonly Segment[], b: readonly Segment[]): number {
  const at = firstDifference(a, b);
  return at < 0 ? 0 : compareSegment(a[at], b[at]);
}

function firstDifference(a: readonly Segment[], b: readonly Segment[]): number {
  for (let index = 0; index < a.length || index < b.length; index++) {
    if (a[index] !== b[index] && compareSegment(a[index], b[index]) !== 0) return index;
  }
  return -1;
}

export function segmentSignature(segment: Segment): string {
  switch (segment.kind) {
    case 'literal':
      return `=${segment.text}`;
    case 'mixed':
      return `~${JSON.stringify(segment.texts)}${segment.expression ?? ''}`;
    case 'wildcard':
      return `*${segment.text}`;
    default:
      return `${segment.kind}${segment.expression ?? ''}`;
  }
}

export function patternSignature(segments: readonly Segment[]): string {
  return segments.map(segmentSignature).join('\n');
}

const byText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

/** A named verb beats `@All`, and for a HEAD request `@Head` beats `@Get`. */
const verbRank = ({ plan: { route } }: Candidate): number =>
  route.method === 'ALL' ? 2 : Number(route.method === 'GET');

interface Rule {
  /** Negative if `a` comes first. */
  compare(a: Candidate, b: Candidate): number;
  /** Why the loser lost, where this rule decided. */
  explain(winner: Candidate, loser: Candidate): string;
}

/** The whole of the ranking, in order. Nothing here depends on the order of declaration. */
const RULES: readonly Rule[] = [
  {
    compare: (a, b) => Number(a.plan.lowestRank) - Number(b.plan.lowestRank),
    explain: () => 'static files rank below every other route',
  },
  { compare: (a, b) => comparePatterns(a.segments, b.segments), explain: explainPatterns },
  {
    compare: (a, b) => verbRank(a) - verbRank(b),
    explain: (winner, loser) => `${winner.plan.route.method} beats ${loser.plan.route.method} on the same path`,
  },
  {
    compare: (a, b) => b.plan.priority - a.plan.priority,
    explain: (winner, loser) => `priority ${winner.plan.priority} beats ${loser.plan.priority}`,
  },
  {
    compare: (a, b) => Number(b.plan.conditions.length > 0) - Number(a.plan.conditions.length > 0),
    explain: () => 'a route with @When is tried before one without',
  },
  {
    compare: (a, b) => byText(a.firstPattern, b.firstPattern) || byText(a.signature, b.signature),
    explain: () => 'the patterns are equally specific, and its text sorts later',
  },
  {
    compare: ({ plan: a }, { plan: b }) =>
      byText(a.route.controller?.name ?? '', b.route.controller?.name ?? '') ||
      byText(a.route.handler, b.route.handler),
    explain: () => 'its controller and method name sort later',
  },
];

/** Negative if `a` is tried before `b`. */
export function compareCandidates(a: Candidate, b: Candidate): number {
  let order = 0;
  for (let index = 0; order === 0 && index < RULES.length; index++) order = RULES[index]!.compare(a, b);
  return order;
}

/** Why one route that matches a request is tried after another. */
export function explainRank(winner: Candidate, loser: Candidate): string {
  return (
    RULES.find((rule) => rule.compare(winner, loser) !== 0)?.explain(winner, loser) ??
    'it is another spelling of the same route'
  );
}

function explainPatterns(winner: Candidate, loser: Candidate): string {
  const at = firstDifference(winner.segments, loser.segments);
  const [won, lost] = [kindOf(winner.segments[at]), kindOf(loser.segments[at])];
  if (won === 'end') return `an exact match beats a ${lost}`;
  return `in segment ${at + 1}, ${won === lost ? 'longer literal text wins' : `${won} beats ${lost}`}`;
}
