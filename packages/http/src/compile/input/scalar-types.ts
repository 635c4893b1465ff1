import { enumMembers } from '../../decorators/value-types';
import { isTextRule } from '../../libraries/library-internals';
import type { RulePlan, ScalarPlan, ValuePlan } from './value-plan';

const PRIMITIVES = new Map<unknown, ScalarPlan>([
  [String, { kind: 'string' }],
  [Number, { kind: 'number' }],
  [Boolean, { kind: 'boolean' }],
  [Date, { kind: 'date' }],
  [BigInt, { kind: 'bigint' }],
]);

/** The rules that take only one type, other than text. */
const RULE_TYPES = new Map<string, unknown>([
  ...['isInt', 'isNumber', 'min', 'max', 'isPositive', 'isNegative', 'isDivisibleBy'].map(
    (name) => [name, Number] as const,
  ),
  ...['isDate', 'minDate', 'maxDate'].map((name) => [name, Date] as const),
  ['isBoolean', Boolean],
]);

export function primitivePlan(type: unknown): ScalarPlan | undefined {
  return PRIMITIVES.get(type);
}

/** Undefined unless the values can all be written as text. */
export function oneOfPlan(values: unknown): ScalarPlan | undefined {
  const isScalar = (value: unknown): boolean => ['string', 'number', 'boolean'].includes(typeof value);
  return Array.isArray(values) && values.length > 0 && values.every(isScalar) ? { kind: 'one-of', values } : undefined;
}

/** tsc records an enum as `String` or `Number`. SWC cannot see into another file, and records the enum itself. */
export function recordedEnumMembers(recorded: unknown): unknown[] | undefined {
  if (typeof recorded !== 'object' || recorded === null) return undefined;
  const members = enumMembers(recorded);
  const isEnum = members.length > 0 && members.every((each) => typeof each === 'string' || typeof each === 'number');
  return isEnum && !Array.isArray(recorded) ? members : undefined;
}

/** What tsc would have recorded where SWC has recorded an enum, or another value that has the type's name. */
export function asTscRecords(recorded: unknown): unknown {
  if (typeof recorded !== 'object') return recorded;
  const [kind, other] = new Set(recordedEnumMembers(recorded)?.map((member) => typeof member));
  return kind === undefined || other !== undefined ? Object : kind === 'string' ? String : Number;
}

/** The choice of values that `@IsEnum`, `@IsIn` or `@Equals` leaves. */
function choiceOf(rules: readonly RulePlan[]): ScalarPlan | undefined {
  for (const { name, constraints, each } of rules) {
    if (name === 'isEnum') return oneOfPlan(enumMembers(constraints[0] as object));
    if (name === 'isIn') return oneOfPlan(each ? constraints[0] : withoutNull(constraints[0]));
    if (name === 'equals') return oneOfPlan(constraints);
  }
  return undefined;
}

function withoutNull(values: unknown): unknown {
  return Array.isArray(values) && values.includes(null) ? values.filter((value) => value !== null) : values;
}

/** Whether `@IsIn` lists null. */
export function listsNull(rules: readonly RulePlan[]): boolean {
  return rules.some(
    ({ name, each, constraints: [values] }) =>
      name === 'isIn' && !each && Array.isArray(values) && values.includes(null),
  );
}

/** An enum is declared as a string or a number. Its rule tells the members. */
export function narrowedBy(rules: readonly RulePlan[], primitive: ScalarPlan): ScalarPlan {
  const choice = choiceOf(rules);
  const isNarrower = choice?.kind === 'one-of' && choice.values.every((value) => typeof value === primitive.kind);
  return isNarrower ? choice : primitive;
}

/** The one type that a rule of the library's takes, if there is one. */
export function typeRequiredBy(name: string): unknown {
  return RULE_TYPES.get(name) ?? (isTextRule(name) ? String : undefined);
}

/** The type that a value must have to pass the rules, if they say. */
export function impliedBy(rules: readonly RulePlan[]): ScalarPlan | undefined {
  const types = rules.map(({ name }) => typeRequiredBy(name));
  return choiceOf(rules) ?? primitivePlan(types.find((type) => type && type !== String) ?? types.find(Boolean));
}

/** Replaces each list of allowed values with their primitive type. The rule itself refuses the other values. */
export function widened(plan: ValuePlan): ValuePlan {
  if ('element' in plan) return { ...plan, element: widened(plan.element) };
  if (plan.kind !== 'one-of') return plan;
  const [kind, other] = new Set(plan.values.map((value) => typeof value as 'string' | 'number' | 'boolean'));
  return other === undefined ? { kind: kind! } : plan;
}
