import type { FieldPlan, ShapePlan, ValuePlan } from '../../compile/input';
import { membersOf, partsOf, withoutNull, type Shape as Type } from '../../types/shape';
import { choicesOf, elementShapes, fieldShapes, shapeOf, takes, type Shape } from '../validation/schema-shape';

/** What the type of `@Body` says of one place in the body, whether that type is a DTO or a schema. */
export interface DeclaredField {
  /** A `text` field takes the text that was sent. It is a scalar, or the input of a transform or a pipe. */
  readonly kind: 'object' | 'list' | 'text' | 'unknown';
  /** A field of an object or an element of a list. Undefined if the type has no such field. */
  member(key: string): DeclaredField | undefined;
}

export const UNKNOWN: DeclaredField = { kind: 'unknown', member: () => UNKNOWN };
const TEXT: DeclaredField = { kind: 'text', member: () => UNKNOWN };
const ANY_OBJECT: DeclaredField = { kind: 'object', member: () => UNKNOWN };

const OBJECT_RULES = ['isObject', 'isNotEmptyObject'];

export function declaredBy(plan: ValuePlan): DeclaredField {
  switch (plan.kind) {
    case 'dto':
      return objectWith(plan.dto.fields);
    case 'union':
      return objectWith(plan.variants.flatMap(({ dto }) => dto.fields));
    case 'map':
      return { kind: 'object', member: () => declaredBy(plan.element) };
    case 'list':
      return { kind: 'list', member: () => declaredBy(plan.element) };
    case 'schema':
      return declaredByShapes([shapeOf(plan.schema)]);
    case 'shape':
      return declaredByTypes([plan.shape], plan);
    case 'unchecked':
      return UNKNOWN;
    default:
      return TEXT;
  }
}

/** The place that a part's name, such as `lines[0][size]`, points at. */
export function fieldAt(body: DeclaredField, name: string): DeclaredField | undefined {
  const steps = name.replaceAll(']', '').split(/[[.]/);
  const whole = steps.length > 1 ? body.member(name) : undefined;
  if (whole && whole !== UNKNOWN) return whole;
  return steps.reduce<DeclaredField | undefined>((field, step) => field?.member(step), body);
}

function objectWith(fields: readonly FieldPlan[]): DeclaredField {
  return {
    kind: 'object',
    member: (key) => {
      const field = fields.find(({ name }) => name === key);
      return field && declaredByField(field);
    },
  };
}

function declaredByField({ value, transforms, rules, late }: FieldPlan): DeclaredField {
  if (transforms.length > 0) return TEXT;
  const isObject = late !== undefined || rules.some(({ name }) => OBJECT_RULES.includes(name));
  if (!isObject || itemOf(value).kind !== 'unchecked') return declaredBy(value);
  return value.kind === 'list' ? { kind: 'list', member: () => ANY_OBJECT } : ANY_OBJECT;
}

function itemOf(plan: ValuePlan): ValuePlan {
  return plan.kind === 'list' ? plan.element : plan;
}

function declaredByTypes(types: readonly Type[], plan: ShapePlan): DeclaredField {
  const members = types.flatMap((type) => membersOf(withoutNull(type)));
  const ofKinds = (...kinds: Type['kind'][]): Type[] => members.filter(({ kind }) => kinds.includes(kind));
  if (ofKinds('string').length > 0) return TEXT;
  const lists = ofKinds('list', 'set', 'tuple');
  if (lists.length > 0) return { kind: 'list', member: () => declaredByTypes(lists.flatMap(partsOf), plan) };
  const objects = ofKinds('object', 'map');
  if (objects.length === 0) return ofKinds('any', 'nonNull', 'nonPrimitive').length > 0 ? UNKNOWN : TEXT;

  const memberOf = (object: Type, key: string): DeclaredField | undefined => {
    const dto = plan.dtos.get(object);
    if (dto) return objectWith(dto.fields).member(key);
    if (object.kind !== 'object') return declaredByTypes(partsOf(object).slice(-1), plan);
    const type = object.fields.find(({ name }) => name === key)?.type ?? object.indexes?.[0]?.element;
    return type && declaredByTypes([type], plan);
  };
  return { kind: 'object', member: (key) => objects.map((object) => memberOf(object, key)).find(Boolean) };
}

function declaredByShapes(shapes: readonly Shape[]): DeclaredField {
  const choices = shapes.flatMap(choicesOf);
  if (choices.some((choice) => choice.isPreprocessed || takes(choice, 'string'))) return TEXT;
  if (choices.some((choice) => takes(choice, 'array'))) {
    return { kind: 'list', member: () => declaredByShapes(elementShapes(choices)) };
  }
  const objects = choices.filter((choice) => takes(choice, 'object'));
  if (objects.length === 0) return choices.some(({ type }) => type && type !== 'null') ? TEXT : UNKNOWN;
  return {
    kind: 'object',
    member: (key) => {
      const found = fieldShapes(objects, key);
      return found.length === 0 && objects.every(({ properties }) => properties) ? undefined : declaredByShapes(found);
    },
  };
}
