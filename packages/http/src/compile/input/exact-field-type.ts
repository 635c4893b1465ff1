// Plans a DTO's field by its type in tramline.gen.ts.
import { hasRules, PROMISE_RULE } from '../../libraries/validator-internals';
import { membersOf, withoutNull, type FieldShape, type Shape } from '../../types/shape';
import type { Class } from '@tramline/core';
import { typeHintOf } from './exposure';
import type { FieldType, TypingSite } from './plan-field-type';
import { planShape } from './plan-shape';

const ERASURES: Partial<Record<Shape['kind'], unknown>> = {
  string: String,
  template: String,
  number: Number,
  boolean: Boolean,
  bigint: BigInt,
  date: Date,
  list: Array,
  tuple: Array,
  set: Set,
  map: Map,
};

/** Undefined if the decorators know better: they name another type, or make a value that no client can send. */
export function planExactType(site: TypingSite, declared: FieldShape): FieldType | undefined {
  const { dtoClass, property, metadata, planner, place, isTransformed, isDerived, writable } = site;
  const item = itemOf(declared.type);
  if (item.kind === 'any' || metadata.some(({ type }) => type === PROMISE_RULE)) return undefined;
  if ((isTransformed || !writable) && !isData(item)) return undefined;

  const hint = typeHintOf(dtoClass, property);
  const isComputed = hint && (hint.typeFunction.length > 0 || hint.options.discriminator);
  if (isComputed) return undefined;
  // In a type such as DeepPartial<Dto>, the field is no longer the class that its @Type names.
  const isRedeclared = isDerived && item.kind === 'object' && !item.class;
  const isSame = hint !== undefined && hint.typeFunction() === erasureOf(item);
  if (hint && !isSame && !isRedeclared && !namesPartOf(hint.typeFunction(), item)) return undefined;

  const { value } = planShape(declared.type, property, place, planner);
  let element = value;
  while ('element' in element) element = element.element;
  return {
    value,
    typedBy: isSame && value.kind !== 'shape' ? 'decorator' : 'declaration',
    isExact: true,
    holdsDto: element.kind === 'dto',
  };
}

/** What decorator metadata would say of a type, at best. */
export function erasureOf(shape: Shape): unknown {
  const erasures = new Set(membersOf(withoutNull(shape)).map(erasureOfMember));
  return erasures.size === 1 ? [...erasures][0] : Object;
}

function erasureOfMember(shape: Shape): unknown {
  if (shape.kind === 'literal') return shape.value.constructor;
  return (shape.kind === 'object' ? shape.class : ERASURES[shape.kind]) ?? Object;
}

/** What `@Type` and `{ each: true }` are about: the value, or the elements of a collection. */
function itemOf(shape: Shape): Shape {
  const seen = new Set<Shape>();
  let item = withoutNull(shape);
  while ('element' in item && !seen.has(item)) {
    seen.add(item);
    item = withoutNull(item.element);
  }
  return item;
}

/** As in `@Type(() => Line) lines: Record<string, Line>`, or `@Type(() => Object)`. The type then says more. */
function namesPartOf(named: unknown, item: Shape): boolean {
  const indexes = item.kind === 'object' ? (item.indexes ?? []) : [];
  const parts = [...membersOf(item), ...indexes.map(({ element }) => element)];
  return named === Object || parts.some((part) => erasureOf(part) === named);
}

/** False for a value that only code can make, such as a database's id. */
function isData(shape: Shape): boolean {
  return membersOf(shape).every((member) =>
    member.kind === 'object'
      ? !member.class || hasRules(member.class as Class)
      : !['toJson', 'bytes', 'unsupported'].includes(member.kind),
  );
}
