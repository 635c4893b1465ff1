import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isThenable, type Class } from '@tramline/core';
import { ClassRules, hasClassRules } from '../class-rules';
import { pathOf } from '../cycles';
import { heldClassOf, isPlain, type Data } from './member';
import { hideFields } from './transforms';

type Outcome = StandardSchemaV1.Result<unknown>;

/** The log line stays readable when every row of a list is wrong. */
const ISSUES_SHOWN = 5;

/** The schema's output for a result, or a promise of it. `depth` counts the lists around the schema. */
export function schemaOutputOf(result: unknown, schema: StandardSchemaV1, depth: number): unknown {
  const conclude = (outcome: Outcome): unknown => {
    if (outcome.issues) throw refusal(outcome.issues);
    return hasClassRules() ? withoutHidden(outcome.value, result, new Set()) : outcome.value;
  };
  const outcome = validate(result, schema, depth);
  return isThenable(outcome) ? Promise.resolve(outcome).then(conclude) : conclude(outcome);
}

function validate(value: unknown, schema: StandardSchemaV1, depth: number): Outcome | Promise<Outcome> {
  if (depth === 0) return schema['~standard'].validate(value);
  if (!Array.isArray(value) && !(value instanceof Set)) return { issues: [{ message: 'Expected a list' }] };
  const outcomes: (Outcome | Promise<Outcome>)[] = [];
  try {
    for (const element of value) outcomes.push(validate(element, schema, depth - 1));
  } catch (error) {
    // Nothing else will handle the rejection of one that has started, which would end the process.
    void Promise.allSettled(outcomes);
    throw error;
  }
  return outcomes.some(isThenable) ? Promise.all(outcomes).then(joined) : joined(outcomes as Outcome[]);
}

function joined(outcomes: readonly Outcome[]): Outcome {
  if (outcomes.every((each) => !each.issues)) return { value: outcomes.map(({ value }) => value) };
  return {
    issues: outcomes.flatMap(({ issues = [] }, index) =>
      issues.map(({ message, path = [] }) => ({ message, path: [index, ...path] })),
    ),
  };
}

function refusal(issues: readonly StandardSchemaV1.Issue[]): TypeError {
  const lines = issues.slice(0, ISSUES_SHOWN).map(({ message, path = [] }) => {
    const keys = path.map((step) => (typeof step === 'object' ? step.key : step));
    return `${pathOf(keys.map((key) => (typeof key === 'number' ? key : String(key))))}: ${message}`;
  });
  const more = issues.length > ISSUES_SHOWN ? `; and ${issues.length - ISSUES_SHOWN} more` : '';
  return new TypeError(`The result does not fit its declared schema. ${lines.join('; ')}${more}`);
}

/** A schema copies an instance into a plain object, and with it any hidden field that it names or lets through. */
function withoutHidden(output: unknown, input: unknown, open: Set<object>): unknown {
  if (output === input || !isObject(output) || !isObject(input) || open.has(output)) return output;
  if (!Array.isArray(output) && !isPlain(output)) return output;
  const rules = ClassRules.ofInstance(input);
  const sources = (input instanceof Set ? [...input] : input) as Data;
  open.add(output);
  const inner = (value: unknown, key: string | number): unknown => {
    if (!isObject(value)) return value;
    const cleaned = withoutHidden(value, sources[key], open);
    // A plain object in a field with `@Type` stands for an instance of that class.
    const held = rules && typeof key === 'string' ? heldClassOf(input.constructor as Class, key) : undefined;
    return held ? hideFields(cleaned, held) : cleaned;
  };
  const copy = Array.isArray(output)
    ? output.map(inner)
    : Object.fromEntries(
        Object.entries(output)
          .filter(([key]) => !(key in input && rules?.hides(key)))
          .map(([key, value]) => [key, inner(value, key)]),
      );
  open.delete(output);
  return copy;
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}
