import type { DtoPlan } from '../../compile/input';
import type { Inspection } from './inspection';

type Step<Value, Result> = (value: Value, inspection: Inspection) => Result;

/**
 * Caches what `compile` makes of each DTO. A DTO that contains itself gets a function that calls the finished result.
 */
export function oncePerDto<Value, Result>(
  compile: (dto: DtoPlan) => Step<Value, Result>,
): (dto: DtoPlan) => Step<Value, Result> {
  const compiled = new WeakMap<DtoPlan, Step<Value, Result>>();
  return (dto) => {
    const known = compiled.get(dto);
    if (known) return known;
    compiled.set(dto, (value, inspection) => step(value, inspection));
    const step = compile(dto);
    compiled.set(dto, step);
    return step;
  };
}
