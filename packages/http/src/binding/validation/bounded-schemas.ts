// A schema finds every issue before it returns any, and a megabyte of `[{},…]` has millions of issues. Standard Schema
// has no way to stop early, so large input is run through zod's and valibot's own interfaces.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isZod3, zod3Options } from './bounded-zod3';
import { isZod4, zod4Options } from './bounded-zod4';

type Result = StandardSchemaV1.Result<unknown>;
type ZodResult = { success: true; data: unknown } | { success: false; error: { issues: StandardSchemaV1.Issue[] } };

interface Zod {
  safeParse(value: unknown, options: object): ZodResult;
  safeParseAsync(value: unknown, options: object): Promise<ZodResult>;
}

interface Valibot {
  '~run'(dataset: { value: unknown }, config: object): Result | Promise<Result>;
}

/** Validates as the schema's own `validate` does, except that it may stop early once the value is surely invalid. */
export function validateLarge(schema: StandardSchemaV1, value: unknown): Result | Promise<Result> {
  const standard = schema['~standard'];
  if (standard.vendor === 'valibot' && '~run' in schema) {
    return (schema as unknown as Valibot)['~run']({ value }, { abortEarly: true });
  }
  const isZod = standard.vendor === 'zod' && 'safeParseAsync' in schema;
  const options = isZod && (isZod4(schema) ? zod4Options(schema) : isZod3(schema) && zod3Options(schema));
  if (!options) return standard.validate(value);

  const zod = schema as unknown as Zod;
  try {
    return resultOf(zod.safeParse(value, options));
  } catch {
    // zod throws when a part of the schema is async. Its own `validate` also starts again in this way.
    return zod.safeParseAsync(value, options).then(resultOf);
  }
}

function resultOf(result: ZodResult): Result {
  return result.success ? { value: result.data } : { issues: result.error.issues };
}
