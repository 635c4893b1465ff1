import { PARTIAL } from '../../decorators/derived-dtos';
import { RuleType } from '../../libraries/validator-internals';
import { membersOf } from '../../types/shape';
import type { FieldSite } from './plan-field';
import { listsNull } from './scalar-types';
import type { FieldPlan, RulePlan } from './value-plan';

/** Whether a field may be left out, or null. */
export interface FieldPresence extends Pick<
  FieldPlan,
  'optional' | 'nullable' | 'skipsAbsent' | 'isRequiredByType' | 'conditions'
> {
  /** Whether `PartialType` has made it optional. */
  readonly isPartial: boolean;
}

const PASSED_WHEN_ABSENT = ['isEmpty', 'notEquals', 'isNotIn'];

/** The rules decide, unless the field's type is known. `canBeMissed` says that an instance lacks it unless it is sent. */
export function presenceOf(
  site: FieldSite,
  rules: readonly RulePlan[],
  hasDefault: boolean,
  canBeMissed: boolean,
): FieldPresence {
  const { metadata, declared, isDerived } = site;
  const conditionRules = metadata.filter(({ type }) => type === RuleType.condition);
  const isOptional = conditionRules.some(({ name }) => name === 'isOptional');
  const isPartial = conditionRules.some(({ name }) => name === PARTIAL) || (isDerived && declared!.optional === true);
  const conditions = conditionRules
    .filter(({ name }) => name !== 'isOptional' && name !== PARTIAL)
    .map(({ constraints }) => constraints![0] as FieldPlan['conditions'][number]);
  const isDefined = metadata.some(({ type }) => type === RuleType.defined);

  const skipsAbsent = isDerived
    ? isPartial
    : isOptional || isPartial || (!isDefined && isOptionalByType(site, conditions));
  const isRequiredByType = declared !== undefined && !declared.optional && !skipsAbsent && canBeMissed;
  const refusesAbsence =
    isRequiredByType ||
    metadata.some(({ type }) => type === RuleType.nested) ||
    rules.some((rule) => !rule.validateIf && !PASSED_WHEN_ABSENT.includes(rule.name));
  const kinds = declared && declared.type.kind !== 'any' ? membersOf(declared.type).map(({ kind }) => kind) : undefined;
  return {
    optional: skipsAbsent || hasDefault || conditions.length > 0 || !refusesAbsence,
    nullable: kinds ? kinds.includes('null') && (isOptional || !isDefined) : isOptional || listsNull(rules),
    skipsAbsent,
    isRequiredByType,
    conditions,
    isPartial,
  };
}

/**
 * A `?` makes a field optional. But if it has `@ValidateIf`, or `@IsOptional` for other groups, the `?` only admits that
 * it is sometimes absent, and those say when.
 */
function isOptionalByType({ declared, written }: FieldSite, conditions: FieldPlan['conditions']): boolean {
  const namesOptional = written.some(({ rules }) => rules.some(({ name }) => name === 'isOptional'));
  return declared?.optional === true && conditions.length === 0 && !namesOptional;
}
