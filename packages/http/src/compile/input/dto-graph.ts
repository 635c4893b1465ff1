import type { DtoPlan, ValuePlan } from './value-plan';

/** Every DTO that a value may hold, at any depth. */
export function reachableDtos(value: ValuePlan): DtoPlan[] {
  // Iterating over a Set reaches what is added on the way, once each.
  const dtos = new Set(dtosIn(value));
  for (const { fields } of dtos) for (const field of fields) for (const dto of dtosIn(field.value)) dtos.add(dto);
  return [...dtos];
}

/** The groups that decorators name on those DTOs. */
export function groupsNamedIn(value: ValuePlan): string[] {
  return [...new Set(reachableDtos(value).flatMap(({ namedGroups }) => namedGroups))];
}

/** Whether a value may hold a class that is not known until the request. */
export function hasLateClasses(value: ValuePlan): boolean {
  return reachableDtos(value).some(({ fields }) =>
    fields.some(({ late, nested, transforms }) => late || (transforms.length > 0 && nested)),
  );
}

/** The DTOs that a value or its elements may be. */
function dtosIn(value: ValuePlan): DtoPlan[] {
  if (value.kind === 'dto') return [value.dto];
  if (value.kind === 'shape') return [...value.dtos.values()];
  if (value.kind === 'union') return value.variants.map(({ dto }) => dto);
  return 'element' in value ? dtosIn(value.element) : [];
}
