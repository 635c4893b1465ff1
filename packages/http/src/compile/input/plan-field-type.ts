import type { Class, Place } from '@tramline/core';
import type { TypeMetadata } from 'class-transformer';
import { inputProblems, inputWarnings } from '../../errors/problems/input-problems';
import { RuleType, hasRules } from '../../libraries/library-internals';
import { declaredType } from './declarations';
import { reachableDtos } from './dto-graph';
import type { DtoPlanner } from './dto-planner';
import { erasureOf, planExactType } from './exact-field-type';
import { typeHintOf } from './exposure';
import { ERASED_TYPES, collectionOf, takesAnything, typeOfDefault } from './infer-field-type';
import { instantiator, primitiveCoercion } from './instantiate';
import type { FieldSite } from './plan-field';
import { impliedBy, narrowedBy, primitivePlan } from './scalar-types';
import type { FieldPlan, RulePlan, ValuePlan } from './value-plan';

export interface TypingSite extends FieldSite {
  readonly rules: readonly RulePlan[];
  readonly isTransformed: boolean;
  /** Whether `@ValidateIf` may switch its rules off. */
  readonly isConditional: boolean;
  readonly writable: boolean;
}

/** The facts from which the type of the field, or of each element of a collection, is inferred. */
interface TypeFacts {
  readonly hint: TypeMetadata | undefined;
  readonly declared: unknown;
  readonly rules: readonly RulePlan[];
}

export interface FieldType extends Pick<FieldPlan, 'value' | 'typedBy'> {
  /** Left out if it is `value`. */
  readonly held?: ValuePlan;
  /** Makes the value as class-transformer would, where no plan does. */
  readonly instantiate?: FieldPlan['transforms'][number];
  readonly late?: FieldPlan['late'];
  readonly isCollectionGuessed?: boolean;
  /** Whether the type is the one in tramline.gen.ts, so that no rule need narrow it. */
  readonly isExact?: boolean;
  /** Whether it is checked in depth even without `@ValidateNested`. */
  readonly holdsDto?: boolean;
}

const UNCHECKED: ValuePlan = { kind: 'unchecked' };

/** Settles a field's type from `@Type`, then its declaration, then its rules. */
export function planFieldType(site: TypingSite): FieldType {
  const { dtoClass, property, declared } = site;
  if (!declared) return inferFieldType(site, declaredType(dtoClass, property));
  const exact = planExactType(site, declared);
  if (exact) return exact;
  const inferred = inferFieldType(site, erasureOf(declared.type));
  return { ...inferred, holdsDto: inferred.late !== undefined || reachableDtos(inferred.value).length > 0 };
}

function inferFieldType(site: TypingSite, declared: unknown): FieldType {
  const { dtoClass, property, metadata, planner, place } = site;
  const isErased = ERASED_TYPES.includes(declared);
  const byDefault = isErased ? typeOfDefault(site) : undefined;
  const certain = site.rules.filter((rule) => rule.origin === 'library' && !rule.validateIf);
  const { collection, isCollectionGuessed } = collectionOf(site, declared, byDefault, certain);
  const isCollection = collection !== undefined;

  const hint = typeHintOf(dtoClass, property);
  const rules = certain.filter(({ each }) => each || !isCollection);
  const isAllowed = metadata.some(({ type }) => type === RuleType.allow);
  const trustsDefault = !isCollection && !isAllowed && primitivePlan(byDefault) && !impliedBy(rules);
  const itemType = trustsDefault ? byDefault : isErased ? undefined : declared;
  const item = { ...planItem(site, { hint, declared: itemType, rules }), isCollectionGuessed };
  if (!itemType && !hint && !site.isTransformed && !site.declared && takesAnything(site)) {
    planner.report.warn(inputWarnings.UNCHECKED_FIELD(isCollection ? 'elements' : 'value'), place);
  }
  if (!isCollection) return item;

  const isGrid = rules.some(({ name }) => name === 'isArray');
  const element: ValuePlan = isGrid ? { kind: 'list', element: item.value } : item.value;
  const value: ValuePlan =
    collection === Map ? { kind: 'map', element } : { kind: 'list', element, asSet: collection === Set };
  return { ...item, value, held: value };
}

function planItem(site: TypingSite, facts: TypeFacts): FieldType {
  const { hint, declared, rules } = facts;
  const isComputed = (hint?.typeFunction?.length ?? 0) > 0;
  const named: unknown = isComputed ? undefined : hint?.typeFunction?.();
  const type = ERASED_TYPES.includes(named) ? declared : named;
  const typedBy = hint ? 'decorator' : 'declaration';

  const primitive = primitivePlan(type);
  if (!primitive) {
    const plan = planObject(site, hint, type, isComputed);
    return plan ? { ...plan, typedBy } : { value: impliedBy(rules) ?? UNCHECKED, typedBy: 'rules' };
  }
  const value = site.isConditional ? primitive : narrowedBy(rules, primitive);
  // A class that is planned during a request gets no boot warning that JSON is not converted. So it is converted, as
  // the library does.
  const instantiate = site.planner.isLate && named === type ? primitiveCoercion(type) : undefined;
  if (!site.isTransformed || type === declared) return { value, typedBy, instantiate };
  // As in @Type(() => Date) @Transform(toDayjs): the transform decides what the instance holds.
  return { value, typedBy, instantiate, held: primitivePlan(declared) ?? impliedBy(rules) ?? UNCHECKED };
}

/** Undefined if nothing suggests a class. */
function planObject(
  { dtoClass, property, declared, metadata, planner, place, isTransformed }: TypingSite,
  hint: TypeMetadata | undefined,
  type: unknown,
  isComputed: boolean,
): Omit<FieldType, 'typedBy'> | undefined {
  const isAllowed = metadata.some((rule) => rule.type === RuleType.allow);
  const known = typeof type === 'function' ? (type as Class) : undefined;
  // Where the types are known, no field needs @ValidateNested.
  const namesDto = isComputed || hint?.options.discriminator !== undefined || (known !== undefined && hasRules(known));
  const isNested = metadata.some((rule) => rule.type === RuleType.nested) || (declared !== undefined && namesDto);
  const unplanned = { value: UNCHECKED, instantiate: hint && instantiator(hint, planner.groups) };
  const classOf = isComputed
    ? (object: object): unknown => hint!.typeFunction({ newObject: new dtoClass(), object, property })
    : undefined;
  const late = { value: UNCHECKED, late: { planLate: planner.planLate, classOf } };

  if (isNested || planner.purpose === 'description') {
    if (hint?.options.discriminator) return { value: planUnion(planner, place, hint, known) };
    if (isComputed || (!known && isTransformed)) return isNested ? late : unplanned;
    if (planner.isLate && !(known && hasRules(known))) return late;
    if (known) return { value: { kind: 'dto', dto: planner.plan(known, place) } };
    if (!isAllowed) planner.report.add(inputProblems.NESTED_WITHOUT_TYPE(), place);
    return undefined;
  }
  if (!known && !isComputed) return undefined;

  // A class without rules, such as a database's id, is whatever a transform makes of the value.
  const isDto = known !== undefined && hasRules(known);
  const isMade = isTransformed && !isDto;
  if (!isAllowed && !isMade)
    planner.report.add(inputProblems.NESTED_NOT_VALIDATED(known?.name ?? 'an object', isDto || !known), place);
  return unplanned;
}

function planUnion(planner: DtoPlanner, place: Place, { options }: TypeMetadata, base: Class | undefined): ValuePlan {
  const { property, subTypes } = options.discriminator!;
  return {
    kind: 'union',
    discriminator: property,
    keepsDiscriminator: options.keepDiscriminatorProperty === true,
    variants: subTypes.map(({ name, value }) => ({ name, dto: planner.plan(value, place) })),
    fallback: planner.purpose === 'description' && base && hasRules(base) ? planner.plan(base, place) : undefined,
  };
}
