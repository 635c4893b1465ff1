// Fast tests for the most common rules. Each accepts only what class-validator surely accepts. It refuses nothing: any
// other value is given to the library.
import type { RulePlan } from '../../compile/input';
import { identifierOf, isBuiltInConstraint } from '../../libraries/library-internals';
import type { Predicate } from './scalar-checks';

/** Makes the test from the decorator's arguments. It gives undefined for arguments that only the library can handle. */
type Shortcut = (...constraints: never[]) => Predicate | undefined;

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
    isDefined: () => (value) => value != null,
    isNotEmpty: () => (value) => value != null && value !== '',
    isString: () => (value) => typeof value === 'string',
    isBoolean: () => (value) => typeof value === 'boolean',
    isInt: () => Number.isInteger,
    isArray: () => Array.isArray,
    isNumber: (options?: { maxDecimalPlaces?: number }) =>
      options?.maxDecimalPlaces === undefined ? Number.isFinite : undefined,
    min: (min) => within(min, Infinity),
    max: (max) => within(-Infinity, max),
    isPositive: () => within(Number.MIN_VALUE, Infinity),
    isLength: (min, max: unknown = Infinity) => lengthWithin(min, max),
    minLength: (min) => lengthWithin(min, Infinity),
    maxLength: (max) => lengthWithin(0, max),
    isEmail: (options) => (options === undefined ? isPlainEmail : undefined),
    isIn: among,
    isEnum: (_, members) => among(members),
    arrayNotEmpty: () => sizeWithin(1, Infinity),
    arrayMinSize: (min) => sizeWithin(min, Infinity),
    arrayMaxSize: (max) => sizeWithin(0, max),
  } satisfies Record<string, Shortcut>),
);

/** A test that a field's value passes only if the rule would. Undefined if the rule has none. */
export function shortcutFor(rule: RulePlan): Predicate | undefined {
  const make = SHORTCUTS.get(rule.name);
  if (!make || rule.origin !== 'library' || !isBuiltInConstraint(rule)) return undefined;
  const accepts = make(...(rule.constraints as never[]));
  return accepts && rule.each ? (value) => Array.isArray(value) && value.every(accepts) : accepts;
}

/** The whole verdict of `@ArrayUnique`, for which the library takes quadratic time. Undefined for any other rule. */
export function linearUniqueness(rule: RulePlan): Predicate | undefined {
  if (rule.name !== 'arrayUnique' || !isBuiltInConstraint(rule)) return undefined;
  const identify = identifierOf(new rule.constraint());
  return (value) => {
    if (!Array.isArray(value)) return false;
    const keys = new Set(identify ? value.map(identify) : value);
    // The library searches with `indexOf`, which never finds NaN, so it refuses a list that has NaN.
    return keys.size === value.length && !keys.has(NaN);
  };
}
