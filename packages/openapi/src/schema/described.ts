import { describeType, type ValuePlan } from '@tramline/http';

const plans = new WeakMap<object, ValuePlan | undefined>();

/** The plan of a type, or undefined for what is not one. A class is planned once, however many routes name it. */
export function described(type: unknown): ValuePlan | undefined {
  if (Array.isArray(type) && type.length === 1) {
    const element = described(type[0]);
    return element && { kind: 'list', element };
  }
  if (typeof type !== 'function') return describeType(type);
  // Unlike a class, an arrow function has no prototype.
  if (!type.prototype) return described(type());
  if (!plans.has(type)) plans.set(type, describeType(type));
  return plans.get(type);
}
