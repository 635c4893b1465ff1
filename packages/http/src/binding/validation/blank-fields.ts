// A browser sends every input of a form, even an empty one. If the rules of an optional field refuse a blank, the blank
// can only mean that the user did not fill it in.
import type { FieldPlan, RulePlan } from '../../compile/input';
import { isBlank } from '../text/scalars';
import type { FieldChecker, FieldFiller } from './field-loops';

type Read = FieldFiller['read'];

/** Drops a blank that class-validator's own rules refuse. This is before any condition or setter can see it. */
export function withoutRefusedBlank(field: FieldPlan, read: Read): Read {
  const { held, skipsAbsent, conditions } = field;
  const isList = held.kind === 'list' && !held.asSet;
  const { kind } = isList ? held.element : held;
  const rules = field.rules.filter((rule) => rule.origin === 'library' && !rule.validateIf && (rule.each || !isList));
  const isOptional = (skipsAbsent || field.default !== undefined) && conditions.length === 0;
  if (!isOptional || rules.length === 0 || (kind !== 'string' && kind !== 'unchecked')) return read;
  const isRefused = (value: unknown): boolean => isBlank(value) && rules.some((rule) => refuses(rule, value));

  return (sent, inspection, plain) => {
    const value = read ? read(sent, inspection, plain) : sent;
    if (!isList || !Array.isArray(value)) return isBlank(sent) && isRefused(value) ? undefined : value;
    if (!value.some(isBlank)) return value;
    const kept = value.filter((element) => !isRefused(element));
    return kept.length > 0 ? kept : undefined;
  };
}

function refuses({ constraint, constraints }: RulePlan, value: unknown): boolean {
  const args = { value, constraints: constraints as unknown[], targetName: '', object: {}, property: '' };
  try {
    return !new constraint().validate(value, args);
  } catch {
    return true;
  }
}

/** Drops a blank that the user's own rules, or conditional rules, refuse. The only way to know that is to run them. */
export function droppingRefusedBlank(field: FieldPlan, check: FieldChecker['check']): FieldChecker['check'] {
  const { property, skipsAbsent, writable, hasSetter, held } = field;
  if (!skipsAbsent || !writable || hasSetter || field.default !== undefined || held.kind !== 'string') return check;

  return (value, inspection, instance) => {
    if (!inspection.isText || !isBlank(value)) return check(value, inspection, instance);
    const trial = inspection.fork();
    check(value, trial, instance);
    const verdict = inspection.join(trial);
    const dropIfRefused = ({ length }: readonly unknown[]): void => void (length > 0 && delete instance[property]);
    if (Array.isArray(verdict)) dropIfRefused(verdict);
    else inspection.later(verdict.then(dropIfRefused));
  };
}
