/** A character, a class, an anchor or a parenthesis of a RegExp, in the syntax of the u flag. */
export interface Term {
  readonly text: string;
  readonly quantifier: string;
}

/** What a term does with a character beyond U+FFFF, which is two surrogates to a RegExp without the u flag. */
type Reach = 'structure' | 'refuses' | 'takes' | 'differs';

interface Step extends Term {
  readonly reach: Reach;
}

const STRUCTURE = /^(?:[()|^$]|\\[bBk1-9])/;
const HALVES = ['\uD800', '\uDBFF', '\uDC00', '\uDFFF'];
const OPTIONAL = /^(?:[*?]|\{0)/;

/**
 * Whether the terms mean the same with the u flag. They do not where the count of characters matters: `^.$` matches an
 * emoji only with the flag. If it is not certain, this returns false.
 */
export function countsAlike(terms: readonly Term[]): boolean {
  const steps = terms.map((term): Step => ({ ...term, reach: reachOf(term) }));
  if (steps.some(({ reach }) => reach === 'differs')) return false;
  // These can tell the place between two surrogates from other places.
  if (steps.some(({ text }) => text === '\\B')) return false;
  if (!steps.some(({ reach }) => reach === 'takes')) return true;
  if (steps.some(({ text }) => /^(?:\\[k1-9]|\(\?<[=!])/.test(text))) return false;

  return steps.every((step, index) => {
    if (step.reach !== 'takes' || isAnyRun(step)) return true;
    const isRun = /^(?:\+|\{1,\})/.test(step.quantifier);
    if (!isRun && (step.quantifier !== '' || !hasOpenSide(steps, index))) return false;
    return !mayShareCharacter(steps.slice(index + 1));
  });
}

function reachOf({ text, quantifier }: Term): Reach {
  if (STRUCTURE.test(text)) return 'structure';
  if (/[\u{10000}-\u{10FFFF}]/u.test(text)) return text.length === 2 && quantifier === '' ? 'refuses' : 'differs';
  const [without, withFlag] = [new RegExp(text), new RegExp(text, 'u')];
  const verdicts = [...HALVES.map((half) => without.test(half)), withFlag.test('\u{1F600}')];
  if (verdicts.every(Boolean)) return 'takes';
  return verdicts.some(Boolean) || /\\ud[89a-f]/i.test(text) ? 'differs' : 'refuses';
}

/** Such as `.*`. */
function isAnyRun(step: Step | undefined): boolean {
  return step?.reach === 'takes' && /^(?:\*|\{0,\})/.test(step.quantifier);
}

/** Whether the other half of a pair can go unmatched, or to a run such as `.*`, as in `\S`, `^[^-].*` and `(?=.*\W)`. */
function hasOpenSide(steps: readonly Step[], index: number): boolean {
  const next = steps[index + 1];
  if (index === 0 || !next || isAnyRun(steps[index - 1]) || isAnyRun(next)) return true;
  const opening = steps.slice(0, index).findLast(({ text }) => /^[()]/.test(text));
  return next.text === ')' && /^\(\?[=!]/.test(opening?.text ?? '');
}

/** Whether one of the steps that follow may need the second half of a pair, as in `^.+.+$`. */
function mayShareCharacter(following: readonly Step[]): boolean {
  const needsOne = (step: Step): boolean => step.reach === 'takes' && !isAnyRun(step);
  const next = following.find(({ reach, quantifier }) => reach === 'structure' || !OPTIONAL.test(quantifier));
  if (!next || next.reach === 'refuses' || next.text === '$') return false;
  return following.some(
    (step) => needsOne(step) || /^\(\?[=!]/.test(step.text) || (step.text === ')' && step.quantifier.startsWith('{')),
  );
}
