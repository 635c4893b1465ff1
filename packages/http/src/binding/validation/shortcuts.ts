// Fast tests for the most common rules. Each accepts only what class-validator surely accepts. It refuses nothing: any
// other value is given to the library.
import type { ValidationArguments } from 'class-validator';
import type { RulePlan } from '../../compile/input';
import { identifierOf } from '../../libraries/library-internals';
import type { Predicate } from './scalar-checks';

type Shortcut = readonly [
  /** How the library's own message ends. A user's rule that has only borrowed the name says something else. */
  says: string,
  make: (...constraints: never[]) => Predicate | undefined,
];

const PLAIN_EMAIL = /^[\w+-]+(?:\.[\w+-]+)*@(?:[a-z\d]+(?:-+[a-z\d]+)*\.)+[a-z]{2,}$/i;
/** An address this short is within the limits of each of its parts too. */
const SHORT_EMAIL = 64;
const FIRST_SURROGATE = 0xd800;

const isPlainEmail: Predicate = (value) =>
  typeof value === 'string' && value.length <= SHORT_EMAIL && PLAIN_EMAIL.test(value);

/** The library does not count some code units, but it counts all those below the surrogates. */
function lengthWithin(min: unknown, max: unknown): Predicate | undefined {
  if (!Number.isInteger(min) || typeof max !== 'number') return undefined;
  const least = min as number;
  return (value) => {
    if (typeof value !== 'string' || value.length < least || !(value.length <= max)) return false;
    for (let index = 0; index < least; index++) if (value.charCodeAt(index) >= FIRST_SURROGATE) return false;
    return true;
  };
}

function within(min: unknown, max: unknown): Predicate | undefined {
  if (typeof min !== 'number' || typeof max !== 'number') return undefined;
  return (value) => typeof value === 'number' && value >= min && value <= max;
}

function sizeWithin(min: number, max: number): Predicate {
  return (value) => Array.isArray(value) && value.length >= min && value.length <= max;
}

function among(values: unknown): Predicate | undefined {
  // The list is searched afresh each time, as the library does: an app may change it while it runs.
  return Array.isArray(values) ? (value) => values.indexOf(value) >= 0 : undefined;
}

const SHORTCUTS = new Map<string, Shortcut>(
  Object.entries({
    isDefined: ['should not be null or undefined', () => (value) => value != null],
    isNotEmpty: ['should not be empty', () => (value) => value != null && value !== ''],
    isString: ['must be a string', () => (value) => typeof value === 'string'],
    isBoolean: ['must be a boolean value', () => (value) => typeof value === 'boolean'],
    isInt: ['must be an integer number', () => Number.isInteger],
    isArray: ['must be an array', () => Array.isArray],
    isNumber: [
      'must be a number conforming to the specified constraints',
      (options?: { maxDecimalPlaces?: number }) =>
        options?.maxDecimalPlaces === undefined ? Number.isFinite : undefined,
    ],
    min: ['must not be less than $constraint1', (min) => within(min, Infinity)],
    max: ['must not be greater than $constraint1', (max) => within(-Infinity, max)],
    isPositive: ['must be a positive number', () => within(Number.MIN_VALUE, Infinity)],
    isLength: [
      'must be longer than or equal to $constraint1 characters',
      (min, max: unknown = Infinity) => lengthWithin(min, max),
    ],
    minLength: ['must be longer than or equal to $constraint1 characters', (min) => lengthWithin(min, Infinity)],
    maxLength: ['must be shorter than or equal to $constraint1 characters', (max) => lengthWithin(0, max)],
    isEmail: ['must be an email', (options) => (options === undefined ? isPlainEmail : undefined)],
    isIn: ['must be one of the following values: $constraint1', among],
    isEnum: ['must be one of the following values: $constraint2', (_, members) => among(members)],
    arrayNotEmpty: ['should not be empty', () => sizeWithin(1, Infinity)],
    arrayMinSize: ['must contain at least $constraint1 elements', (min) => sizeWithin(min, Infinity)],
    arrayMaxSize: ['must contain no more than $constraint1 elements', (max) => sizeWithin(0, max)],
  } satisfies Record<string, Shortcut>),
);

/** A test that a field's value passes only if the rule would. Undefined if the rule has none. */
export function shortcutFor(rule: RulePlan): Predicate | undefined {
  const [says, make] = SHORTCUTS.get(rule.name) ?? [];
  if (!make || rule.origin !== 'library' || !defaultMessageOf(rule)?.endsWith(`$property ${says}`)) return undefined;
  const accepts = make(...(rule.constraints as never[]));
  return accepts && rule.each ? (value) => Array.isArray(value) && value.every(accepts) : accepts;
}

/** The whole verdict of `@ArrayUnique`, for which the library takes quadratic time. Undefined for any other rule. */
export function linearUniqueness(rule: RulePlan): Predicate | undefined {
  if (rule.name !== 'arrayUnique' || !defaultMessageOf(rule)?.endsWith("$property's elements must be unique"))
    return undefined;
  const identify = identifierOf(new rule.constraint());
  return (value) => {
    if (!Array.isArray(value)) return false;
    const keys = new Set(identify ? value.map(identify) : value);
    // The library searches with `indexOf`, which never finds NaN, so it refuses a list that has NaN.
    return keys.size === value.length && !keys.has(NaN);
  };
}

function defaultMessageOf({ constraint, constraints }: RulePlan): string | undefined {
  try {
    return String(new constraint().defaultMessage?.({ constraints } as ValidationArguments));
  } catch {
    return undefined;
  }
}
