// Infers the type of a field without tramline.gen.ts. Where nothing is certain the type is `any`, because a wrong guess
// would cut data out of a response.
import type { AbstractClass } from '@tramline/core';
import { PARTIAL } from '../../decorators/derived-dtos';
import { entityFieldsOf } from '../../libraries/typeorm-entities';
import {
  RuleType,
  constraintName,
  hasRules,
  isLibraryRule,
  rulesOf,
  type RuleMetadata,
} from '../../libraries/validator-internals';
import type { FieldShape, Shape } from '../../types/shape';
import { inputTransformsOf } from '../input/exposure';
import { impliedBy, narrowedBy, primitivePlan } from '../input/scalar-types';
import type { RulePlan } from '../input/value-plan';
import { memberOf } from './class-fields';
import type { ClassShapes } from './class-shapes';
import { fieldMetadata } from './noted-fields';
import { hintedShapeOf, notedShapeOf } from './type-hints';
import { ANY, isDataClass, listOf, scalarShapeOf, simpleShapeOf, unionOf } from './written-types';

interface Site {
  readonly owner: AbstractClass;
  readonly name: string;
  readonly rules: readonly RuleMetadata[];
  readonly classes: ClassShapes;
}

const COLLECTIONS: readonly unknown[] = [Array, Set, Map];

export function inferField(owner: AbstractClass, name: string, initial: unknown, classes: ClassShapes): FieldShape {
  const rules = hasRules(owner) ? rulesOf(owner).filter(({ propertyName }) => propertyName === name) : [];
  const conditions = rules.filter(({ type }) => type === RuleType.condition);
  const type = notedShapeOf(owner, name, classes) ?? inferType({ owner, name, rules, classes }, initial);
  const isNullable = type !== ANY && conditions.some((rule) => rule.name === 'isOptional');
  return {
    name,
    type: isNullable ? unionOf([type, { kind: 'null' }]) : type,
    optional: conditions.length > 0,
    hasDefault: initial !== undefined,
    accessor: memberOf(owner, name)?.get !== undefined,
  };
}

function inferType(site: Site, initial: unknown): Shape {
  const { owner, name, classes } = site;
  const recorded = fieldMetadata('design:type', owner, name);
  const isErased = recorded === undefined || recorded === Object;
  // A default tells a collection or a class. A primitive one does not rule out an object in its place.
  const declared = isErased && typeof initial === 'object' ? initial?.constructor : recorded;
  const rules = certainRules(site);
  const primitive = primitivePlan(declared);
  if (primitive) return scalarShapeOf(narrowedBy(rules, primitive))!;

  const named = hintedShapeOf(owner, name, classes) ?? classes.shapeOfWritten(entityFieldsOf(owner).get(name));
  const isList = rules.some((rule) => rule.each || rule.name === 'isArray');
  const collection = COLLECTIONS.includes(declared) ? declared : isList ? Array : undefined;
  if (collection) {
    const element = named ?? scalarShapeOf(impliedBy(rules.filter(({ each }) => each))) ?? ANY;
    if (collection === Map) return { kind: 'map', key: { kind: 'string' }, element };
    return { kind: collection === Set ? 'set' : 'list', element };
  }
  if (isDataClass(declared)) return named ?? (isErased ? ANY : classes.shapeOf(declared));
  // `T[] | null` and `T | null` are recorded alike.
  if (named) return unionOf([named, listOf(named)]);
  return simpleShapeOf(declared) ?? scalarShapeOf(impliedBy(rules)) ?? ANY;
}

/** The library's rules that hold for every value of the field. */
function certainRules({ owner, name, rules }: Site): RulePlan[] {
  const isConditional = (rule: RuleMetadata): boolean =>
    rule.type === RuleType.condition && rule.name !== 'isOptional' && rule.name !== PARTIAL;
  if (rules.length === 0 || rules.some(isConditional) || inputTransformsOf(owner, name).length > 0) return [];
  return rules
    .filter((rule) => isLibraryRule(rule) && !rule.validateIf && !rule.groups?.length)
    .map((rule) => ({
      name: constraintName(rule) ?? '',
      constraints: rule.constraints ?? [],
      each: rule.each ?? false,
      origin: 'library',
      constraint: rule.constraintCls!,
    }));
}
