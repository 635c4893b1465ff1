import type { StandardSchemaV1 } from '@standard-schema/spec';
import { validateLarge } from './bounded-schemas';
import type { Inspection } from './inspection';
import { TOO_LARGE, isRounded } from './rounded-integers';

type Result = StandardSchemaV1.Result<unknown>;
type Path = readonly PropertyKey[];

/** With fewer values than this, even a schema that refuses every one is quick. */
const MANY_VALUES = 2000;

/** Validates a value, and refuses a whole number that JSON has rounded, wherever the schema takes it as a number. */
export function runSchema(schema: StandardSchemaV1, value: unknown, inspection: Inspection): Result | Promise<Result> {
  const survey = { count: 0, hasRounded: false };
  surveyValue(value, survey, inspection, inspection.subject.maxDepth);
  const validate = (given: unknown): Result | Promise<Result> =>
    survey.count > MANY_VALUES ? validateLarge(schema, given) : schema['~standard'].validate(given);
  const result = validate(value);
  if (!survey.hasRounded) return result;

  const probe = withRoundedAsNaN(value, inspection, inspection.subject.maxDepth);
  return (async (): Promise<Result> => {
    const settled = await result;
    if (settled.issues) return settled;
    // A schema of a number or a bigint refuses NaN. One that ignores the field, or takes anything, does not.
    const issues = await issuesOf(() => validate(probe));
    const message = `The value is too large: ${TOO_LARGE}`;
    return issues ? { issues: issues.map((path) => ({ path, message, code: 'isInt' })) } : settled;
  })();
}

async function issuesOf(validate: () => Result | Promise<Result>): Promise<Path[] | undefined> {
  try {
    return (await validate()).issues?.map(({ path = [] }) => path as Path);
  } catch {
    // A transform may throw on NaN, as `BigInt(NaN)` does.
    return [[]];
  }
}

function isContainer(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);
}

function surveyValue(
  value: unknown,
  survey: { count: number; hasRounded: boolean },
  inspection: Inspection,
  depth: number,
): void {
  survey.count++;
  if (!isContainer(value)) survey.hasRounded ||= isRounded(value, inspection);
  else if (depth <= 0) return;
  else if (Array.isArray(value)) for (const each of value) surveyValue(each, survey, inspection, depth - 1);
  else for (const key in value) surveyValue(value[key], survey, inspection, depth - 1);
}

function withRoundedAsNaN(value: unknown, inspection: Inspection, depth: number): unknown {
  if (!isContainer(value) || value instanceof Date || depth <= 0) return isRounded(value, inspection) ? NaN : value;
  const inner = (each: unknown): unknown => withRoundedAsNaN(each, inspection, depth - 1);
  if (Array.isArray(value)) return value.map(inner);
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, inner(each)]));
}
