import { describeValue, lineage, type Class, type Place } from '@tramline/core';
import { inputProblems } from '../../errors/problems/input-problems';
import { CLASS_TO_PLAIN, PLAIN_TO_CLASS } from '../../libraries/library-internals';
import {
  PROMISE_RULE,
  RuleType,
  constraintName,
  isLibraryRule,
  isLibraryWrapper,
  type RuleMetadata,
} from '../../libraries/validator-internals';
import type { FieldShape } from '../../types/shape';
import type { Declaration } from './declarations';
import type { DtoPlanner } from './dto-planner';
import { exposureOf, inputTransformsOf } from './exposure';
import { presenceOf } from './field-presence';
import { isInGroups } from './groups';
import { ignoredDeclarations } from './ignored-declarations';
import { planFieldType } from './plan-field-type';
import { widened } from './scalar-types';
import type { FieldPlan, RulePlan } from './value-plan';

/** One property of a DTO, with class-validator's decorators on it. */
export interface FieldSite {
  readonly planner: DtoPlanner;
  readonly dtoClass: Class;
  readonly property: string;
  readonly sample: object;
  /** What tramline.gen.ts says of it. */
  readonly declared: FieldShape | undefined;
  /** False in a class that has no rules, and in a derived type: there a field's type is enough. */
  readonly needsRule: boolean;
  /** Whether it is a field of a type such as `Partial<Dto>`, and `dtoClass` is only where it comes from. */
  readonly isDerived: boolean;
  /** The rules in force. */
  readonly metadata: readonly RuleMetadata[];
  /** The same before they were merged, class by class. */
  readonly declarations: readonly Declaration[];
  /** The same for all groups. */
  readonly written: readonly Declaration[];
  /** Whether it has rules, and all of them belong to other groups. */
  readonly isDeselected: boolean;
  readonly place: Place;
}

/** Undefined for a property that takes no part in input. */
export function planField(site: FieldSite): FieldPlan | undefined {
  const { planner, dtoClass, property, sample, metadata, place } = site;
  const initial: unknown = Object.getOwnPropertyDescriptor(sample, property)?.value;
  const member = memberOf(dtoClass, property);
  const hasSetter = member?.set !== undefined;
  const isAssignable = typeof initial !== 'function' && (!member || hasSetter);
  const input = exposureOf(dtoClass, property, PLAIN_TO_CLASS, planner.groups);
  const output = exposureOf(dtoClass, property, CLASS_TO_PLAIN, planner.groups);
  const writable = isAssignable && input.isIncluded;
  const isOpen = site.declared !== undefined && !site.needsRule && !site.isDeselected && writable;
  if (metadata.length === 0 && !isOpen && (planner.purpose === 'input' || typeof initial === 'function')) {
    const isMeantToBeHidden = site.isDeselected || input.isHiddenOtherWay || Boolean(input.exposed?.groups?.length);
    if (writable && !isMeantToBeHidden) planner.report.add(inputProblems.FIELD_WITHOUT_RULE(), place);
    return undefined;
  }

  const ofType = (type: string): RuleMetadata[] => metadata.filter((rule) => rule.type === type);
  const rules = [...ofType(RuleType.defined), ...ofType(RuleType.constraint)].flatMap((rule) => planRule(rule, site));
  const [nested] = ofType(RuleType.nested);
  const { isPartial, ...presence } = presenceOf(site, rules, initial !== undefined, writable && !hasSetter);
  const { optional, conditions } = presence;
  // Only the library's rules count here, because the user's own rule may accept an absent value.
  const isDemanded = !optional && !hasSetter && (nested || rules.some(({ origin }) => origin === 'library'));
  // This route's groups do not let requests set the field, so its rules cannot be meant for this route.
  if (planner.groups && !input.isIncluded && input.exposed?.groups?.length && planner.purpose === 'input')
    return undefined;
  if (isDemanded && isAssignable && !writable) planner.report.add(inputProblems.REQUIRED_FIELD_EXCLUDED(), place);

  const transforms = inputTransformsOf(dtoClass, property)
    .filter(({ options }) => isInGroups(options?.groups, planner.groups))
    .map(({ transformFn }) => transformFn);
  const typing = {
    ...site,
    rules,
    isTransformed: transforms.length > 0,
    isConditional: conditions.length > 0,
    writable,
  };
  const {
    value,
    held = value,
    typedBy,
    instantiate,
    late,
    isCollectionGuessed = false,
    holdsDto,
    isExact,
  } = planFieldType(typing);
  const isPromised = ofType(PROMISE_RULE).length > 0;

  const field: FieldPlan = {
    property,
    name: (planner.purpose === 'input' ? input : output).exposed?.name || property,
    value,
    declared: site.declared,
    ...presence,
    default: initial,
    writable,
    readable: output.isIncluded,
    rules,
    transforms: instantiate ? [instantiate, ...transforms] : transforms,
    exposed: input.exposed !== undefined && !isPartial,
    held: isExact ? held : widened(held),
    typedBy,
    isCollectionGuessed,
    hasSetter,
    nested: nested || holdsDto ? { message: nested?.message, context: nested?.context } : undefined,
    late,
    isPromised,
    delegated: late || isPromised ? metadata : undefined,
  };
  if (planner.purpose === 'input') {
    const isMethod = typeof member?.value === 'function' && rules.some(({ origin }) => origin === 'library');
    for (const finding of ignoredDeclarations(site, field, input, isMethod)) planner.report.warn(finding, place);
  }
  return field;
}

function planRule(rule: RuleMetadata, { planner, place }: FieldSite): RulePlan[] {
  const { constraintCls: constraint, constraints = [], each = false, message, validateIf, context } = rule;
  const name = constraintName(rule);
  if (name === undefined || !constraint) {
    planner.report.add(inputProblems.UNREGISTERED_CONSTRAINT(describeValue(constraint)), place);
    return [];
  }
  const origin = !isLibraryWrapper(constraint) ? 'class' : isLibraryRule(rule) ? 'library' : 'function';
  return [{ name, constraints, each, origin, constraint, message, validateIf, context }];
}

/** The method or accessor of that name. */
function memberOf(dtoClass: Class, property: string): PropertyDescriptor | undefined {
  return lineage(dtoClass)
    .map(({ prototype }) => Object.getOwnPropertyDescriptor(prototype, property))
    .findLast(Boolean);
}
