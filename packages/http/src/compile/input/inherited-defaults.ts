import type { AbstractClass, Class, Finding } from '@tramline/core';
import { derivationOf } from '../../decorators/derived-dtos';
import { inputWarnings } from '../../errors/problems/input-problems';
import { isTextRule } from '../../libraries/validator-internals';
import type { FieldPlan, RulePlan } from './value-plan';

/** The defaults that a class would have had from its parent alone. Undefined if it has no parent that can be made. */
export function parentSampleOf(type: AbstractClass): object | undefined {
  const parent = Object.getPrototypeOf(type) as Class;
  try {
    return parent.prototype && !derivationOf(type) ? new parent() : undefined;
  } catch {
    return undefined;
  }
}

/** Warns of a subclass whose default or rule makes every request without the field fail. */
export function checkInheritedDefault(field: FieldPlan, dtoClass: Class, parentSample: object): Finding | undefined {
  const inherited = Object.getOwnPropertyDescriptor(parentSample, field.property);
  if (!field.writable || field.conditions.length > 0) return undefined;
  if (field.default === undefined) {
    const isLost = inherited?.value !== undefined && !field.rules.some(({ name }) => name === 'isDefined');
    return isLost && !field.hasSetter ? inputWarnings.INHERITED_DEFAULT_LOST(dtoClass.name) : undefined;
  }
  // A blank default that the rules refuse is a common way to write a required field.
  if (!field.default || typeof field.default === 'object') return undefined;
  const broken = field.rules.find((rule) => refuses(rule, field.default));
  return broken && inputWarnings.DEFAULT_BREAKS_RULE(String(field.default), broken.name);
}

function refuses({ origin, validateIf, constraint, constraints, name }: RulePlan, value: unknown): boolean {
  if (origin !== 'library' || validateIf || (typeof value !== 'string' && isTextRule(name))) return false;
  const args = { value, constraints: [...constraints], targetName: '', object: {}, property: '' };
  try {
    return new constraint().validate(value, args) === false;
  } catch {
    return false;
  }
}
