import type { RulePlan } from '@tramline/http';

/** Whether it is one of class-validator's own rules, and holds for every request. */
export function isCertain({ origin, validateIf }: RulePlan): boolean {
  return origin === 'library' && !validateIf;
}

/** Asks one of class-validator's own rules about a value. */
export function refuses({ constraint, constraints }: RulePlan, value: unknown): boolean {
  const details = { value, constraints: [...constraints], targetName: '', object: {}, property: '' };
  return new constraint().validate(value, details) === false;
}
