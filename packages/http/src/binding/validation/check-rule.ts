import { Pending, isThenable } from '@tramline/core';
import type { ValidationArguments, ValidatorConstraintInterface as Constraint } from 'class-validator';
import type { FieldPlan, RulePlan, ValuePlan } from '../../compile/input';
import type { Inspection } from './inspection';
import { renderMessage } from './messages';
import { shortcutFor } from './shortcuts';

export interface CompiledRule {
  readonly isUsers: boolean;
  /** Reports a failure under the field whose first entry is `since`. An async rule passes for now. */
  readonly passes: (value: unknown, inspection: Inspection, object: object, since: number) => boolean;
}

/** Rules about the spelling of a value that has been converted by now, as in `@IsDateString() day: Date`. */
const SPELLING_RULES = new Map<string, ValuePlan['kind']>([
  ['isDateString', 'date'],
  ['isIso8601', 'date'],
  ['isNumberString', 'number'],
  ['isBooleanString', 'boolean'],
]);

export function compileRule(rule: RulePlan, field: FieldPlan): CompiledRule {
  const { name, constraints, constraint, origin, validateIf } = rule;
  const { property } = field;
  const shared = origin === 'class' ? undefined : new constraint();
  const shortcut = shortcutFor(rule);
  const judge = judgeOf(rule, field);

  const messageOf = (validator: Constraint, args: ValidationArguments): string => {
    try {
      return renderMessage(rule.message || validator.defaultMessage?.(args), args);
    } catch {
      // Messages often read the value as the type that it has just failed to be.
      return renderMessage(undefined, args);
    }
  };
  /** The library's rules throw on odd input, such as half a surrogate pair, and users' on none. Both mean no. */
  const refuseOrRethrow = (error: unknown, value: unknown): false => {
    if (origin === 'library' || (value == null && (error as Error | undefined)?.name === 'TypeError')) return false;
    throw error;
  };
  const run = (validator: Constraint, args: ValidationArguments): string | undefined | Promise<string | undefined> => {
    let verdict: unknown;
    try {
      verdict = judge(validator, args);
    } catch (error) {
      verdict = refuseOrRethrow(error, args.value);
    }
    if (!isThenable(verdict)) return verdict ? undefined : messageOf(validator, args);
    return Promise.resolve(verdict)
      .catch((error: unknown) => refuseOrRethrow(error, args.value))
      .then((isValid) => (isValid ? undefined : messageOf(validator, args)));
  };

  return {
    isUsers: origin !== 'library',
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
        if (typeof failure === 'string') inspection.addForRule(since, name, failure);
        else if (failure) inspection.defer(failure.then((message) => (message ? [{ path: '', message }] : [])));
        return typeof failure !== 'string';
      } catch (error) {
        inspection.fault(error);
        return true;
      }
    },
  };
}

/** Asks the constraint about the value or, with `each`, about every element. The verdict may be a promise. */
function judgeOf(
  { name, each }: RulePlan,
  field: FieldPlan,
): (validator: Constraint, args: ValidationArguments) => unknown {
  const isSpelling = SPELLING_RULES.get(name) === ('element' in field.held ? field.held.element : field.held).kind;
  const ask = (validator: Constraint, value: unknown, args: ValidationArguments): unknown =>
    validator.validate(isSpelling ? spell(value) : value, args);

  return (validator, args) => {
    const value: unknown = args.value;
    const isCollection = each && (Array.isArray(value) || value instanceof Set || value instanceof Map);
    if (!isCollection) return ask(validator, value, args);

    const promised: PromiseLike<unknown>[] = [];
    let isValid = true;
    try {
      for (const element of value.values()) {
        const verdict = ask(validator, element, args);
        if (isThenable(verdict)) promised.push(verdict);
        else if (!(isValid = Boolean(verdict))) break;
      }
    } catch (error) {
      // Those that have started must still be waited for, or their rejections would end the process.
      if (promised.length === 0) throw error;
      promised.push(Promise.reject(error));
    }
    return promised.length === 0
      ? isValid
      : Promise.all(promised).then((verdicts) => isValid && verdicts.every(Boolean));
  };
}

function spell(value: unknown): unknown {
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;
}
