import { Pending, isThenable } from '@tramline/core';
import type { ValidationArguments, ValidatorConstraintInterface as Constraint } from 'class-validator';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FieldPlan, RulePlan, ValuePlan } from '../../compile/input';
import { isTextRule } from '../../libraries/library-internals';
import { BATCH_SIZE, SLICE_MS, STEPS_PER_LOOK_AT_CLOCK, type Inspection } from './inspection';
import { renderMessage } from './messages';
import { linearUniqueness, shortcutFor } from './shortcuts';

export interface CompiledRule {
  readonly name: string;
  readonly isUsers: boolean;
  readonly each: boolean;
  /** Whether its message is the library's, and not the user's. */
  readonly hasLibraryMessage: boolean;
  /**
   * Reports a failure if `since`, the index of the field's first entry, is given. An async rule returns true, and
   * reports later.
   */
  readonly passes: (value: unknown, inspection: Inspection, object: object, since: number | undefined) => boolean;
}

type ConstraintCall = (validator: Constraint, value: unknown, args: ValidationArguments) => unknown;

const CONVERTED: readonly ValuePlan['kind'][] = ['number', 'bigint', 'boolean', 'date'];

export function compileRule(rule: RulePlan, field: FieldPlan): CompiledRule {
  const { name, constraints, constraint, origin, validateIf, context } = rule;
  const { property } = field;
  const shared = origin === 'class' ? undefined : new constraint();
  const shortcut = shortcutFor(rule);
  const testValue = compileValueTest(rule, field);

  const messageOf = (validator: Constraint, args: ValidationArguments): string => {
    try {
      return renderMessage(rule.message || validator.defaultMessage?.(args), args);
    } catch {
      // A message function often throws, because it expects the type that the value does not have.
      return renderMessage(undefined, args);
    }
  };
  /**
   * The library's rules throw on odd input, such as half a surrogate pair. Users' rules often throw on an absent value.
   * Both count as a refusal.
   */
  const refuseOrRethrow = (error: unknown, value: unknown): false => {
    if (origin === 'library' || (value == null && (error as Error | undefined)?.name === 'TypeError')) return false;
    throw error;
  };
  const run = (validator: Constraint, args: ValidationArguments): string | undefined | Promise<string | undefined> => {
    let verdict: unknown;
    try {
      verdict = testValue(validator, args);
    } catch (error) {
      verdict = refuseOrRethrow(error, args.value);
    }
    if (!isThenable(verdict)) return verdict ? undefined : messageOf(validator, args);
    return Promise.resolve(verdict)
      .catch((error: unknown) => refuseOrRethrow(error, args.value))
      .then((isValid) => (isValid ? undefined : messageOf(validator, args)));
  };

  return {
    name,
    isUsers: origin !== 'library',
    each: rule.each,
    hasLibraryMessage: origin === 'library' && !rule.message,
    passes: (value, inspection, object, since) => {
      if (shortcut?.(value)) return true;
      try {
        if (validateIf && !validateIf(object, value)) return true;
        const args = {
          targetName: object.constructor.name,
          property,
          object,
          value,
          constraints: constraints as unknown[],
        };
        const validator = shared ?? inspection.instanceOf(constraint);
        const failure =
          validator instanceof Pending ? validator.ready.then(([ready]) => run(ready, args)) : run(validator, args);
        if (typeof failure === 'string') {
          if (since !== undefined) inspection.addForRule(since, name, failure, context);
          return false;
        }
        if (failure)
          inspection.defer(failure.then((message) => (message ? [{ path: '', message, rule: name, context }] : [])));
        return true;
      } catch (error) {
        inspection.fault(error);
        return true;
      }
    },
  };
}

/** Asks the constraint about the value or, with `each`, about every element. The verdict may be a promise. */
function compileValueTest(
  rule: RulePlan,
  field: FieldPlan,
): (validator: Constraint, args: ValidationArguments) => unknown {
  const { each } = rule;
  const call = compileConstraintCall(rule, field);

  return (validator, args) => {
    const value: unknown = args.value;
    const isCollection = each && (Array.isArray(value) || value instanceof Set || value instanceof Map);
    if (!isCollection) return call(validator, value, args);
    return everyPasses(value.values(), (element) => call(validator, element, args));
  };
}

/** A long list is checked one batch at a time, so that the rest is skipped after the first refusal. */
function everyPasses(elements: Iterator<unknown>, call: (element: unknown) => unknown): boolean | Promise<boolean> {
  const promised: PromiseLike<unknown>[] = [];
  let isValid = true;
  let isPaused = false;
  try {
    for (let count = 1, pauseAt = 0; isValid && !isPaused; count++) {
      const { done, value } = elements.next();
      if (done) break;
      const verdict = call(value);
      if (isThenable(verdict)) isPaused = promised.push(verdict) >= BATCH_SIZE;
      else isValid = Boolean(verdict);
      if (count % STEPS_PER_LOOK_AT_CLOCK === 0)
        isPaused ||= performance.now() > (pauseAt ||= performance.now() + SLICE_MS);
    }
  } catch (error) {
    // The checks that have started must still be awaited, or their rejections would end the process.
    if (promised.length === 0) throw error;
    promised.push(Promise.reject(error));
  }
  if (promised.length === 0 && !(isPaused && isValid)) return isValid;
  return Promise.all(promised).then((verdicts) => {
    if (!isValid || !verdicts.every(Boolean)) return false;
    return !isPaused || nextTurn().then(() => everyPasses(elements, call));
  });
}

function compileConstraintCall(rule: RulePlan, { held }: FieldPlan): ConstraintCall {
  const isUnique = linearUniqueness(rule);
  if (isUnique) return (_, value) => isUnique(value);
  // A rule for text may get a value that has already been converted, as in `@IsPort() port: number`.
  const isConverted = CONVERTED.includes(('element' in held ? held.element : held).kind);
  if (isConverted && rule.origin === 'library' && rule.name !== 'isString' && isTextRule(rule.name)) {
    return (validator, value, args) => spellingsOf(value).some((text) => validator.validate(text, args));
  }
  return (validator, value, args) => validator.validate(value, args);
}

function spellingsOf(value: unknown): unknown[] {
  if (value instanceof Date) {
    const text = value.toISOString();
    return [text, text.replace('.000Z', 'Z'), text.replace('T00:00:00.000Z', '')];
  }
  return [['number', 'bigint', 'boolean'].includes(typeof value) ? String(value) : value];
}
