import { RuleType, type RuleMetadata } from '../../libraries/validator-internals';
import type { Declaration } from './declarations';
import { allowsAbsence, mergeRules } from './inherited-rules';

const allowsNull = ({ name }: RuleMetadata): boolean => name === 'isOptional';

/**
 * The rules of a field that two parts of an `IntersectionType` have. Those of both hold. A condition switches rules off,
 * so it stays only if the other part allows as much.
 */
export function intersectRules(first: readonly Declaration[], second: readonly Declaration[]): RuleMetadata[] {
  const [one, other] = [first, second].map((part) => mergeRules(part, false, () => {}));
  const isAllowedBy = (rules: readonly RuleMetadata[], condition: RuleMetadata): boolean => {
    if (!allowsAbsence(condition)) return rules.includes(condition);
    return rules.some(allowsNull(condition) ? allowsNull : allowsAbsence);
  };
  return [...new Set([...one!, ...other!])].filter(
    (rule) => rule.type !== RuleType.condition || (isAllowedBy(one!, rule) && isAllowedBy(other!, rule)),
  );
}
