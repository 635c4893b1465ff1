import type { Class } from '@tramline/core';
import type { DtoPlan, ValuePlan } from './value-plan';

const byDto = new WeakMap<DtoPlan, readonly Class[]>();

/** The pipes and constraint classes that a value needs from the container, at any depth. */
export function injectedClasses(value: ValuePlan): readonly Class[] {
  if (value.kind === 'pipe') return [value.type];
  if (value.kind === 'list') return injectedClasses(value.element);
  if (value.kind !== 'dto') return [];

  let classes = byDto.get(value.dto);
  if (!classes) byDto.set(value.dto, (classes = constraintClasses(value.dto)));
  return classes;
}

function constraintClasses(root: DtoPlan): Class[] {
  const classes = new Set<Class>();
  // Iterating over a Set reaches what is added on the way, once each.
  const dtos = new Set([root]);
  for (const { fields } of dtos) {
    for (const { rules, value } of fields) {
      for (const rule of rules) if (rule.origin === 'class') classes.add(rule.constraint);
      for (const dto of dtosIn(value)) dtos.add(dto);
    }
  }
  return [...classes];
}

/** The DTOs that a value or its elements may be. */
function dtosIn(value: ValuePlan): DtoPlan[] {
  if (value.kind === 'dto') return [value.dto];
  if (value.kind === 'union')
    return [...value.variants.map(({ dto }) => dto), ...(value.fallback ? [value.fallback] : [])];
  return 'element' in value ? dtosIn(value.element) : [];
}
