import type { Class } from '@tramline/core';
import { reachableDtos } from './dto-graph';
import type { DtoPlan, ValuePlan } from './value-plan';

const byDto = new WeakMap<DtoPlan, readonly Class[]>();

/** The pipes and constraint classes that a value needs from the container, at any depth. */
export function injectedClasses(value: ValuePlan): readonly Class[] {
  if (value.kind === 'pipe') return [value.type];
  if ('element' in value) return injectedClasses(value.element);
  if (value.kind === 'shape') return constraintClasses(value);
  if (value.kind !== 'dto') return [];

  let classes = byDto.get(value.dto);
  if (!classes) byDto.set(value.dto, (classes = constraintClasses(value)));
  return classes;
}

function constraintClasses(value: ValuePlan): Class[] {
  const rules = reachableDtos(value).flatMap(({ fields }) => fields.flatMap((field) => field.rules));
  return [...new Set(rules.filter(({ origin }) => origin === 'class').map(({ constraint }) => constraint))];
}
