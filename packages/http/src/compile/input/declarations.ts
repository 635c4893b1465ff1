// Finds the rules that each ancestor of a DTO declared itself. For PartialType, PickType and OmitType, it follows the
// source class.
import { lineage, type AbstractClass } from '@tramline/core';
import { derivationOf } from '../../decorators/derived-dtos';
import { ownRulesOf, type RuleMetadata } from '../../libraries/validator-internals';
import { intersectRules } from './intersect-rules';
import { asTscRecords } from './scalar-types';

/** The decorators of class-validator that one class has on one property. */
export interface Declaration {
  readonly declaringClass: AbstractClass;
  readonly rules: readonly RuleMetadata[];
}

/** The classes that may have declared the property, the most distant first. */
export function declarersOf(type: AbstractClass, property: string): AbstractClass[] {
  return lineage(type).flatMap((each) => {
    const derivation = derivationOf(each);
    return derivation?.keeps(property) ? [...declarersOf(derivation.source, property), each] : [each];
  });
}

/** The most distant first. */
export function declarationsOf(type: AbstractClass, property: string): Declaration[] {
  return lineage(type).reduce<Declaration[]>((earlier, declaringClass) => {
    const derivation = derivationOf(declaringClass);
    const derived = derivation?.keeps(property) ? declarationsOf(derivation.source, property) : [];
    const isShared = derivation?.intersects && earlier.length > 0 && derived.length > 0;
    const inherited = isShared
      ? [{ declaringClass, rules: intersectRules(earlier, derived) }]
      : [...earlier, ...derived];
    const rules = ownRulesOf(declaringClass).filter(
      (rule) => rule.propertyName === property && !derivation?.copies.has(rule),
    );
    return rules.length > 0 ? [...inherited, { declaringClass, rules }] : inherited;
  }, []);
}

/** The type that the compiler recorded for the property, as this class sees it. */
export function declaredType(type: AbstractClass, property: string): unknown {
  return asTscRecords(Reflect.getMetadata('design:type', type.prototype, property));
}
