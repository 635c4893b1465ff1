import type { FieldPlan } from '@tramline/http';
import type { Direction } from './json-schema';
import { isCertain, refuses } from './rule-verdict';

/** Whether a field may be missing, and whether it may be null. */
export interface Presence {
  readonly required: boolean;
  readonly nullable: boolean;
}

export function presenceOf(field: FieldPlan, direction: Direction): Presence {
  const { optional, nullable, skipsAbsent, conditions, rules, default: initial } = field;
  if (direction === 'input') return { required: !optional || refusesDefault(field), nullable };

  // In a response, a field with a default is always present. A field without any rule is expected too.
  const isConditional = conditions.length > 0;
  const mayStayUnset = optional && initial === undefined && rules.length > 0;
  return {
    required: !skipsAbsent && !isConditional && !mayStayUnset,
    nullable: nullable || isConditional || initial === null,
  };
}

/** As in `@IsNotEmpty() name = ''`: a request that leaves the field out is refused. */
export function refusesDefault({ default: initial, nullable, conditions, rules, transforms }: FieldPlan): boolean {
  if (initial === undefined || (initial === null && nullable)) return false;
  if (conditions.length > 0 || transforms.length > 0) return false;
  return rules.some((rule) => isCertain(rule) && !rule.each && refuses(rule, initial));
}
