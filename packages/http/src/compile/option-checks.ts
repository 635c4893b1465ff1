import { describeValue, type Place, type ProblemReport } from '@tramline/core';
import { nearestName } from '../errors/nearest-name';
import { stepProblems } from '../errors/problems/step-problems';

/** What an option must be. */
export interface Expectation {
  /** Completes "Make it …". */
  readonly text: string;
  holds(value: unknown): boolean;
}

/** The keys of an options object. The keys under `keys` are those of an options object of its own. */
export interface OptionRules {
  readonly [key: string]: Expectation | { readonly keys: OptionRules };
}

const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Timers overflow past this, and then fire at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

export const anything: Expectation = { text: 'anything', holds: () => true };
export const aBoolean: Expectation = { text: 'true or false', holds: (value) => typeof value === 'boolean' };
export const aString: Expectation = { text: 'a string', holds: (value) => typeof value === 'string' };
export const aFunction: Expectation = { text: 'a function', holds: (value) => typeof value === 'function' };
export const aList: Expectation = { text: 'an array', holds: Array.isArray };
export const anObject: Expectation = { text: 'an object', holds: isObject };

export function aWholeNumber(unit: string, least: number, most = Infinity): Expectation {
  return {
    text: `a whole number${unit && ` of ${unit}`}, ${most === Infinity ? `${least} or more` : `from ${least} to ${most}`}`,
    holds: (value) => Number.isSafeInteger(value) && (value as number) >= least && (value as number) <= most,
  };
}

export function orInfinity({ text, holds }: Expectation): Expectation {
  return { text: `${text}, or Infinity`, holds: (value) => value === Infinity || holds(value) };
}

export function aDuration(least: number): Expectation {
  return aWholeNumber('milliseconds', least, LONGEST_DELAY);
}

export const aSize = orInfinity(aWholeNumber('bytes', 0));
export const aTimeout = orInfinity(aDuration(1));

export const bodyKinds: Expectation = {
  text: "a list of one or more of 'json', 'form', 'multipart' and 'text'",
  holds: (value) =>
    Array.isArray(value) &&
    value.length > 0 &&
    value.every((kind) => ['json', 'form', 'multipart', 'text'].includes(kind)),
};

/** Whether the value is as expected. If not, that is reported. */
export function checkValue(
  name: string,
  value: unknown,
  expected: Expectation,
  place: Place,
  report: ProblemReport,
): boolean {
  if (expected.holds(value)) return true;
  report.add(stepProblems.BAD_OPTION(name, describeValue(value), expected.text), place);
  return false;
}

/** Reports unknown keys and bad values, and returns the options without them. An undefined value counts as left out. */
export function checkOptions<Options extends object>(
  options: Options,
  rules: OptionRules,
  place: Place,
  report: ProblemReport,
  parent = '',
): Partial<Options> {
  const sound: Record<string, unknown> = {};
  if (!checkValue(parent.slice(0, -1) || 'The options object', options, anObject, place, report)) return {};
  for (const [key, value] of Object.entries(options)) {
    const expected = Object.hasOwn(rules, key) ? rules[key] : undefined;
    if (!expected) {
      const nearest = nearestName(key, Object.keys(rules));
      report.add(stepProblems.UNKNOWN_OPTION(parent + key, nearest && parent + nearest, Object.keys(rules)), place);
    } else if (value === undefined) continue;
    else if ('keys' in expected) sound[key] = checkOptions(value, expected.keys, place, report, `${parent}${key}.`);
    else if (checkValue(parent + key, value, expected, place, report)) sound[key] = value;
  }
  return sound as Partial<Options>;
}

/** The options that stand in for step decorators, less those that make no sense at the top. */
export const APP_STEP_OPTIONS: OptionRules = {
  middleware: aList,
  guards: aList,
  interceptors: aList,
  filters: aList,
  finalizers: aList,
  params: anObject,
};

export const STEP_OPTIONS: OptionRules = {
  ...APP_STEP_OPTIONS,
  skip: aList,
  meta: { ...aList, text: "an array such as [Roles(['admin'])]" },
};
