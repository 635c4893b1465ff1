import type { ScalarPlan, ValuePlan } from '../../compile/input';
import { parseBigInt, parseBoolean, parseDate, parseInteger, parseNumber } from '../text/scalars';
import { ROUNDED, TOO_LARGE } from './rounded-integers';

export type Predicate = (value: unknown) => boolean;

/** All that binding knows of one scalar type. */
export interface Scalar {
  readonly fits: Predicate;
  /** Completes "… must be". */
  readonly expected: string;
  /** class-validator's name for the same check, so that a filter knows one set of names. */
  readonly rule: string;
  /** Undefined if the text needs no conversion. */
  readonly parse?: (text: string) => unknown;
  /** Explains a refusal for which `expected` alone is not clear enough. */
  readonly hint?: (value: unknown) => string | undefined;
}

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
/** A query's `+` is read as a space. */
const LOST_PLUS = /^[\d-]{10}[T ][\d:.,]+ \d\d/i;

const isUuid: Predicate = (value) => typeof value === 'string' && UUID.test(value);

const hintAtSize = (value: unknown): string | undefined => (value === ROUNDED ? TOO_LARGE : undefined);

const SCALARS: Record<Exclude<ScalarPlan['kind'], 'one-of'>, Scalar> = {
  string: { fits: (value) => typeof value === 'string', expected: 'a string', rule: 'isString' },
  number: { fits: Number.isFinite, expected: 'a number', rule: 'isNumber', parse: parseNumber, hint: hintAtSize },
  int: { fits: Number.isSafeInteger, expected: 'an integer', rule: 'isInt', parse: parseInteger, hint: hintAtSize },
  boolean: {
    fits: (value) => typeof value === 'boolean',
    expected: 'true or false',
    rule: 'isBoolean',
    parse: parseBoolean,
  },
  bigint: {
    fits: (value) => typeof value === 'bigint',
    expected: 'an integer',
    rule: 'isInt',
    parse: parseBigInt,
    hint: (value) =>
      typeof value === 'number' || (typeof value === 'string' && parseBigInt(value) !== undefined)
        ? 'JSON has no bigint, so this takes a @Transform or a pipe'
        : undefined,
  },
  uuid: { fits: isUuid, expected: 'a UUID', rule: 'isUuid', parse: (text) => (isUuid(text) ? text : undefined) },
  date: {
    fits: (value) => value instanceof Date && !Number.isNaN(value.getTime()),
    expected: 'an ISO 8601 date',
    rule: 'isDate',
    parse: parseDate,
    hint: (value) => (typeof value === 'string' && LOST_PLUS.test(value) ? 'in a query, write + as %2B' : undefined),
  },
};

export function isScalar(plan: ValuePlan): plan is ScalarPlan {
  return plan.kind === 'one-of' || plan.kind in SCALARS;
}

export function scalarOf(plan: ScalarPlan): Scalar {
  if (plan.kind !== 'one-of') return SCALARS[plan.kind];
  const values: readonly unknown[] = plan.values;
  const kinds = new Set(values.map((value) => typeof value));
  return {
    fits: (value) => values.includes(value),
    expected: `one of: ${plan.values.join(', ')}`,
    rule: 'isIn',
    parse: (text) =>
      values.find((value) => String(value) === text) ??
      [parseNumber(text), parseBoolean(text)].find((parsed) => kinds.has(typeof parsed)),
  };
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Every object inherits members such as `valueOf`, which no client has sent. */
export function ownValue(values: Readonly<Record<string, unknown>>, name: string): unknown {
  return Object.hasOwn(values, name) ? values[name] : undefined;
}

/** Stands in for a value that did not fit its shape, and whose issues have been reported. */
export const REFUSED = Object.freeze({});

/** Whether a converted value has the planned type. It does not look inside a DTO. */
export function compileFits(plan: ValuePlan): Predicate {
  if (isScalar(plan)) return scalarOf(plan).fits;
  if (plan.kind === 'dto' || plan.kind === 'union') return isObject;
  if (plan.kind === 'shape') return (value) => value !== REFUSED;
  if (plan.kind !== 'list' && plan.kind !== 'map') return () => true;

  const fits = compileFits(plan.element);
  if (plan.kind === 'map') return (value) => value instanceof Map && [...value.values()].every(fits);
  if (plan.asSet) return (value) => value instanceof Set && [...value].every(fits);
  return (value) => Array.isArray(value) && value.every(fits);
}
