// Infers a field's type from its default and its rules, where the compiler has erased the type.
import { DROPPED_DEFAULT } from '../../decorators/derived-dtos';
import { inputWarnings } from '../../errors/problems/input-problems';
import { RuleType } from '../../libraries/library-internals';
import type { FieldSite } from './plan-field';
import type { RulePlan } from './value-plan';

const COLLECTIONS: readonly unknown[] = [Array, Set, Map];
export const ERASED_TYPES: readonly unknown[] = [undefined, Object, Function, Promise, ...COLLECTIONS];
const LIST_RULE = /^(isArray$|array)/;
const OBJECT_RULE = /^is(NotEmpty)?Object$/;
/** A coordinate may be a number or text. */
const TYPELESS_RULE = /^is(Defined|NotEmpty|Latitude|Longitude)$/;

export function typeOfDefault({ dtoClass, property, sample }: FieldSite): unknown {
  const initial: unknown = Object.getOwnPropertyDescriptor(sample, property)?.value;
  return (initial ?? Reflect.getMetadata(DROPPED_DEFAULT, dtoClass.prototype, property))?.constructor;
}

/**
 * Whether the field holds one value or a collection. It looks at the declaration, the default, the rules and `each`, in
 * that order.
 */
export function collectionOf(
  { metadata, planner, place }: FieldSite,
  declared: unknown,
  byDefault: unknown,
  rules: readonly RulePlan[],
): { collection?: unknown; isCollectionGuessed?: boolean } {
  if (!ERASED_TYPES.includes(declared)) return {};
  const collection = [declared, byDefault].find((type) => COLLECTIONS.includes(type));
  if (collection) return { collection };
  if (rules.some(({ name }) => LIST_RULE.test(name))) return { collection: Array };

  const saysEach = metadata.some(({ each }) => each);
  if (rules.some(({ name, each }) => !each && OBJECT_RULE.test(name))) {
    if (saysEach) planner.report.warn(inputWarnings.UNCLEAR_SHAPE(), place);
    return {};
  }
  return { collection: saysEach ? Array : undefined, isCollectionGuessed: declared === Object };
}

export function takesAnything({ metadata }: FieldSite): boolean {
  const isVague = (name = ''): boolean => [LIST_RULE, OBJECT_RULE, TYPELESS_RULE].some((rule) => rule.test(name));
  return metadata.every(({ type, name }) => type === RuleType.condition || isVague(name));
}
