// class-validator drops all of a parent's constraints on a field as soon as a subclass adds one. Here a subclass
// replaces only the rules that it declares again. The boot warns where the result may be unexpected.
import type { Finding } from '@tramline/core';
import { PARTIAL } from '../../decorators/derived-dtos';
import { inputWarnings } from '../../errors/problems/input-problems';
import { RuleType, decoratorName, isLibraryRule, type RuleMetadata } from '../../libraries/validator-internals';
import { declaredType, type Declaration } from './declarations';
import { ERASED_TYPES } from './infer-field-type';
import { contradicts, isSameRule, supersedes } from './rule-relations';

type Rules = readonly RuleMetadata[];
type Warn = (finding: Finding) => void;

const isCondition = ({ type }: RuleMetadata): boolean => type === RuleType.condition;
const isConstraint = ({ type }: RuleMetadata): boolean => type === RuleType.constraint;
const isDefined = ({ type }: RuleMetadata): boolean => type === RuleType.defined;

/** Whether it is `@IsOptional()`, or what `PartialType` adds. */
export function allowsAbsence(rule: RuleMetadata): boolean {
  return isCondition(rule) && (rule.name === 'isOptional' || rule.name === PARTIAL);
}

/** The rules in force on a field, the nearest class's first. */
export function mergeRules(declarations: readonly Declaration[], hasDefault: boolean, warn: Warn): Rules {
  let merged: Rules = [];
  for (const [index, declaration] of declarations.entries()) {
    const parent = declarations[index - 1];
    const own = declaration.rules;
    if (!parent || own.every(({ name }) => name === PARTIAL)) {
      merged = [...merged, ...own];
      continue;
    }
    const others = merged.filter((rule) => !isCondition(rule) && !isConstraint(rule));
    merged = [
      ...own,
      ...keptConditions(merged, declaration, hasDefault, warn),
      ...keptConstraints(merged.filter(isConstraint), declaration, changesType(parent, declaration), warn),
      ...others.filter((rule) => !own.some(({ type }) => type === rule.type)),
    ];
  }
  return merged;
}

function changesType(parent: Declaration, { declaringClass, rules }: Declaration): boolean {
  const [before, after] = [parent.declaringClass, declaringClass].map((each) =>
    declaredType(each, rules[0]!.propertyName),
  );
  const isKnown = (type: unknown): boolean => type === Array || !ERASED_TYPES.includes(type);
  if (before === after || !isKnown(before) || !isKnown(after)) return false;
  return !((after as { prototype?: unknown }).prototype instanceof (before as new () => object));
}

function keptConstraints(
  inherited: Rules,
  { declaringClass, rules }: Declaration,
  isRetyped: boolean,
  warn: Warn,
): Rules {
  const own = rules.filter(isConstraint);
  if (own.length === 0) {
    if (inherited.length > 0 && rules.some(({ type }) => type === RuleType.allow)) {
      warn(inputWarnings.INHERITED_RULES_KEPT(declaringClass.name, inherited.map(decoratorName)));
    }
    return inherited;
  }
  const dropped: RuleMetadata[] = [];
  const kept = inherited.filter((rule) => {
    const restated = own.filter((each) => isSameRule(each, rule)).length;
    // If the parent has two @Matches and the subclass has one, it is not clear which of the two it replaces.
    const isUnclear = restated > 0 && restated < inherited.filter((each) => isSameRule(each, rule)).length;
    if (restated > 0 ? !isUnclear : supersedes(own, rule)) return false;
    if (!isUnclear && !isRetyped && !own.some((each) => contradicts(each, rule))) return true;
    dropped.push(rule);
    return false;
  });
  if (dropped.length > 0) warn(inputWarnings.INHERITED_RULES_DROPPED(declaringClass.name, dropped.map(decoratorName)));
  return kept;
}

function keptConditions(
  inherited: Rules,
  { declaringClass, rules }: Declaration,
  hasDefault: boolean,
  warn: Warn,
): Rules {
  const conditions = inherited.filter(isCondition);
  const own = rules.filter(isCondition);
  const isRequired = rules.some(isDefined);
  if (own.length === 0) {
    if (isRequired) return conditions.filter((condition) => !allowsAbsence(condition));
    if (conditions.some(allowsAbsence) && !hasDefault && !rules.every((rule) => adjusts(rule, inherited))) {
      warn(inputWarnings.INHERITED_OPTIONAL(declaringClass.name));
    }
    return conditions;
  }
  // Conditions switch rules off. If the parent's were kept beside the subclass's, less would be checked than in
  // class-validator.
  const dropped = conditions.filter((condition) =>
    allowsAbsence(condition) ? !isRequired && !own.some(allowsAbsence) : own.every(allowsAbsence),
  );
  if (dropped.length > 0) warn(inputWarnings.INHERITED_RULES_DROPPED(declaringClass.name, dropped.map(decoratorName)));
  return [];
}

/**
 * Whether the rule only gives other arguments to one of the parent's rules. It then does not declare the whole field
 * again.
 */
function adjusts(rule: RuleMetadata, inherited: Rules): boolean {
  const differs = ({ constraints = [] }: RuleMetadata): boolean =>
    constraints.some((constraint, index) => constraint !== rule.constraints?.[index]);
  return isLibraryRule(rule) && inherited.some((each) => isSameRule(each, rule) && differs(each));
}
