import type { Class } from '@tramline/core';
import type { TypeMetadata } from 'class-transformer';
import { RuleType, rulesOf, transformerStorage } from '../../decorators/library-internals';
import { inputProblems } from '../../errors/problems/input-problems';
import type { FieldSite } from './plan-field';
import { choiceOf, impliedBy, primitivePlan } from './scalar-types';
import type { FieldPlan, RulePlan, ValuePlan } from './value-plan';

export interface FieldType extends Pick<FieldPlan, 'value' | 'typedBy'> {
  /** Makes the value with class-transformer, for a class that the compiler has no plan of. */
  readonly instantiate?: FieldPlan['transforms'][number];
  /** Whether the class to check it by is known only once the value is. */
  readonly isDynamic?: boolean;
}

const UNCHECKED: ValuePlan = { kind: 'unchecked' };
const COLLECTIONS: readonly unknown[] = [Array, Set, Map];
const SHAPELESS: readonly unknown[] = [undefined, Object, Function, Promise, ...COLLECTIONS];

/** Settles a field's type from `@Type`, then its declaration, then its rules. */
export function planFieldType(site: FieldSite, rules: readonly RulePlan[], isTransformed: boolean): FieldType {
  const { owner, property, metadata, planner, place } = site;
  const declared: unknown = Reflect.getMetadata('design:type', owner.prototype, property);
  const certain = rules.filter((rule) => rule.origin === 'library' && !rule.validateIf);
  const saysList =
    metadata.some((rule) => rule.each) || certain.some(({ name }) => name === 'isArray' || name.startsWith('array'));
  const isCollection = COLLECTIONS.includes(declared) || (SHAPELESS.includes(declared) && saysList);

  const telling = certain.filter((rule) => rule.each || !isCollection);
  const item = planItem(site, SHAPELESS.includes(declared) ? undefined : declared, telling, isTransformed);

  const isGuarded = metadata.some(
    ({ type, each, name }) =>
      type !== RuleType.condition && (each || !isCollection || !/^(is)?array/i.test(name ?? '')),
  );
  if (item.value === UNCHECKED && !isGuarded && !isTransformed && isErased(site, declared)) {
    planner.report.warn(inputProblems.UNCHECKED_FIELD(isCollection ? 'elements' : 'value'), place);
  }
  if (!isCollection) return item;

  const isGrid = telling.some(({ name }) => name === 'isArray');
  const element: ValuePlan = isGrid ? { kind: 'list', element: item.value } : item.value;
  return {
    ...item,
    value: declared === Map ? { kind: 'map', element } : { kind: 'list', element, asSet: declared === Set },
  };
}

function isErased({ owner, property }: FieldSite, declared: unknown): boolean {
  return SHAPELESS.includes(declared) && !transformerStorage().findTypeMetadata(owner, property);
}

/** The type of the field's value or, for a collection, of its elements. */
function planItem(site: FieldSite, declared: unknown, rules: readonly RulePlan[], isTransformed: boolean): FieldType {
  const { owner, property, metadata, planner, place } = site;
  const isNested = metadata.some(({ type }) => type === RuleType.nested);
  const isAllowed = metadata.some(({ type }) => type === RuleType.allow);
  const hint = transformerStorage().findTypeMetadata(owner, property);
  const isComputed = (hint?.typeFunction?.length ?? 0) > 0;
  const named: unknown = isComputed ? undefined : hint?.typeFunction?.();
  const type = SHAPELESS.includes(named) ? declared : named;
  const typedBy = hint ? 'decorator' : 'declaration';
  const byLibrary = { value: UNCHECKED, typedBy, instantiate: hint && instantiator(hint) } as const;

  const primitive = primitivePlan(type);
  if (primitive) return { value: choiceOf(rules) ?? primitive, typedBy };

  const isClass = typeof type === 'function';
  if (isComputed || isNested || planner.purpose === 'description') {
    if (hint?.options.discriminator) return { value: planUnion(site, hint, type), typedBy };
    if (isComputed || (isNested && !isClass && isTransformed)) return { ...byLibrary, isDynamic: isNested };
    if (isClass) return { value: { kind: 'dto', dto: planner.plan(type as Class, place) }, typedBy };
    if (!isAllowed) planner.report.add(inputProblems.NESTED_WITHOUT_TYPE(), place);
  }
  if (isClass) {
    // A class without rules, such as a database's id, is whatever a transform makes of the value.
    const isMade = isTransformed && rulesOf(type as Class).length === 0;
    if (!isAllowed && !isMade) planner.report.add(inputProblems.NESTED_NOT_VALIDATED(type.name), place);
    return byLibrary;
  }
  return { value: impliedBy(rules) ?? UNCHECKED, typedBy: 'rules' };
}

function planUnion({ planner, place }: FieldSite, { options }: TypeMetadata, base: unknown): ValuePlan {
  const { property, subTypes } = options.discriminator!;
  const hasRules = typeof base === 'function' && rulesOf(base as Class).length > 0;
  return {
    kind: 'union',
    discriminator: property,
    keepsDiscriminator: options.keepDiscriminatorProperty === true,
    variants: subTypes.map(({ name, value }) => ({ name, dto: planner.plan(value, place) })),
    fallback: hasRules ? planner.plan(base as Class, place) : undefined,
  };
}

function instantiator({ typeFunction, reflectedType, target }: TypeMetadata): FieldType['instantiate'] {
  const { plainToInstance } = require('class-transformer') as typeof import('class-transformer');
  return ({ value, key, obj }) => {
    const type = typeFunction?.({ newObject: new (target as Class)(), object: obj, property: key }) ?? reflectedType;
    return plainToInstance(type, value);
  };
}
