import { describeValue, lineage, type Class, type Place } from '@tramline/core';
import type { TransformationType } from 'class-transformer';
import { PARTIAL } from '../../decorators/derived-dtos';
import {
  CLASS_TO_PLAIN,
  PLAIN_TO_CLASS,
  RuleType,
  classValidator,
  constraintName,
  isLibraryWrapper,
  strategyOwner,
  transformerStorage,
  type RuleMetadata,
} from '../../decorators/library-internals';
import { inputProblems } from '../../errors/problems/input-problems';
import type { DtoPlanner } from './dto-planner';
import { planFieldType } from './plan-field-type';
import { listsNull, widened } from './scalar-types';
import type { FieldPlan, RulePlan } from './value-plan';

/** One property of a DTO, with class-validator's decorators on it. */
export interface FieldSite {
  readonly planner: DtoPlanner;
  readonly owner: Class;
  readonly property: string;
  readonly sample: object;
  readonly metadata: readonly RuleMetadata[];
  readonly place: Place;
}

const KNOWN_TYPES: readonly string[] = Object.values(RuleType);
const PASSED_WHEN_ABSENT = ['isEmpty', 'notEquals', 'isNotIn'];

/** Undefined for a property that takes no part in input. */
export function planField(site: FieldSite): FieldPlan | undefined {
  const { planner, owner, property, sample, metadata, place } = site;
  const initial: unknown = Object.getOwnPropertyDescriptor(sample, property)?.value;
  const member = memberOf(owner, property);
  const hasSetter = member?.set !== undefined;
  const isAssignable = typeof initial !== 'function' && (!member || hasSetter);
  const writable = isAssignable && crosses(site, PLAIN_TO_CLASS);
  if (metadata.length === 0 && (planner.purpose === 'input' || typeof initial === 'function')) {
    if (writable) planner.report.add(inputProblems.FIELD_WITHOUT_RULE(), place);
    return undefined;
  }

  const ofType = (type: string): RuleMetadata[] => metadata.filter((rule) => rule.type === type);
  const rules = [...ofType(RuleType.defined), ...ofType(RuleType.constraint)].flatMap((rule) => planRule(rule, site));
  const [nested] = ofType(RuleType.nested);
  const gates = ofType(RuleType.condition);
  const isOptional = gates.some(({ name }) => name === 'isOptional');
  const isPartial = gates.some(({ name }) => name === PARTIAL);
  const skipsAbsent = isOptional || isPartial;
  const conditions = gates
    .filter(({ name }) => name !== 'isOptional' && name !== PARTIAL)
    .map(({ constraints }) => constraints![0] as FieldPlan['conditions'][number]);
  const refusesAbsence = nested || rules.some((rule) => !rule.validateIf && !PASSED_WHEN_ABSENT.includes(rule.name));
  const optional = skipsAbsent || initial !== undefined || conditions.length > 0 || !refusesAbsence;
  // The user's own rule may well pass an absent value.
  const isDemanded = !optional && !hasSetter && (nested || rules.some(({ origin }) => origin === 'library'));
  if (isDemanded && isAssignable && !writable) planner.report.add(inputProblems.REQUIRED_FIELD_EXCLUDED(), place);

  const storage = transformerStorage();
  const transforms = storage
    .findTransformMetadatas(owner, property, PLAIN_TO_CLASS)
    .filter(({ options }) => !options?.groups?.length)
    .map(({ transformFn }) => transformFn);
  const exposed = storage.getExposedProperties(owner, PLAIN_TO_CLASS).includes(property);
  // On the way out, class-transformer renames whichever direction @Expose names.
  const isRenamable = exposed || planner.purpose === 'description';
  const typing = { ...site, rules, isTransformed: transforms.length > 0, isConditional: conditions.length > 0 };
  const { value, held = value, typedBy, instantiate, isDynamic, isShapeGuessed = false } = planFieldType(typing);
  const isDelegated = isDynamic || metadata.some(({ type }) => !KNOWN_TYPES.includes(type));

  return {
    property,
    name: (isRenamable && storage.findExposeMetadata(owner, property)?.options.name) || property,
    value,
    optional,
    nullable: isOptional || listsNull(rules),
    default: initial,
    writable,
    readable: crosses(site, CLASS_TO_PLAIN),
    rules,
    skipsAbsent,
    conditions,
    transforms: instantiate ? [instantiate, ...transforms] : transforms,
    exposed: exposed && !isPartial,
    held: widened(held),
    typedBy,
    isShapeGuessed,
    hasSetter,
    nested: nested && { message: nested.message },
    delegated: isDelegated ? metadata : undefined,
  };
}

function planRule(rule: RuleMetadata, { planner, place }: FieldSite): RulePlan[] {
  const { constraintCls: constraint, constraints = [], each = false, message, validateIf } = rule;
  const name = constraintName(rule);
  if (name === undefined || !constraint) {
    planner.report.add(inputProblems.UNREGISTERED_CONSTRAINT(describeValue(constraint)), place);
    return [];
  }
  const origin = !isLibraryWrapper(constraint) ? 'class' : isLibraryName(name) ? 'library' : 'function';
  return [{ name, constraints, each, origin, constraint, message, validateIf }];
}

let libraryNames: ReadonlySet<unknown> | undefined;

/** The library exports each rule's name as a constant. */
function isLibraryName(name: string): boolean {
  return (libraryNames ??= new Set(Object.values(classValidator()))).has(name);
}

/** The method or accessor of that name. */
function memberOf(owner: Class, property: string): PropertyDescriptor | undefined {
  return lineage(owner)
    .map(({ prototype }) => Object.getOwnPropertyDescriptor(prototype, property))
    .findLast(Boolean);
}

/** Whether `@Exclude` and `@Expose` let the property through in one direction. */
function crosses({ owner, property }: FieldSite, direction: TransformationType): boolean {
  const storage = transformerStorage();
  if (storage.getExcludedProperties(owner, direction).includes(property)) return false;
  if (storage.findExposeMetadata(owner, property)?.options.groups?.length) return false;
  return (
    storage.getStrategy(strategyOwner(owner)) !== 'excludeAll' ||
    storage.getExposedProperties(owner, direction).includes(property)
  );
}
