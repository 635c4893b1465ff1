// What a Standard Schema tells of its input without being run.
import type { StandardSchemaV1 } from '@standard-schema/spec';

/** The part of JSON Schema that binding reads. */
export interface Shape {
  readonly type?: string | readonly string[];
  readonly format?: string;
  readonly enum?: unknown;
  readonly default?: unknown;
  readonly anyOf?: readonly Shape[];
  readonly items?: Shape;
  readonly properties?: Readonly<Record<string, Shape>>;
  /** Ours: the shape is that of a preprocessor's result, and not of what is sent. */
  isPreprocessed?: boolean;
}

interface ZodDefinition {
  readonly type?: string;
  readonly innerType?: Internals;
  readonly in?: Internals;
  readonly schema?: Internals;
}

/** zod's and valibot's own, for what the standard has no word for. */
interface Internals {
  readonly _zod?: { readonly def: ZodDefinition };
  readonly _def?: ZodDefinition;
  readonly default?: unknown;
  readonly entries?: object;
}

const OPTIONS = {
  target: 'draft-2020-12',
  libraryOptions: {
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }: { zodSchema: Internals; jsonSchema: Shape }): void => {
      if (zodSchema._zod?.def.in?._zod?.def.type === 'transform') jsonSchema.isPreprocessed = true;
    },
  },
};

/** Empty if the schema has no Standard JSON Schema. */
export function shapeOf(schema: StandardSchemaV1): Shape {
  const { jsonSchema } = schema['~standard'] as { jsonSchema?: { input(options: object): Shape } };
  try {
    return jsonSchema?.input(OPTIONS) ?? {};
  } catch {
    return {};
  }
}

/** The fields of an object's schema, if it tells them. */
export function fieldNamesOf(schema: StandardSchemaV1): string[] | undefined {
  const fields = shapeOf(schema).properties ?? (schema as Internals).entries;
  return fields && Object.keys(fields);
}

/** Running a schema on `undefined` cannot tell: a coercion makes something of that too. */
export function hasDefault(schema: StandardSchemaV1): boolean {
  const { vendor } = schema['~standard'];
  if (vendor === 'zod') return hasZodDefault(schema as Internals);
  return (vendor === 'valibot' ? (schema as Internals) : shapeOf(schema)).default !== undefined;
}

function hasZodDefault(schema: Internals | undefined): boolean {
  const def = schema?._zod?.def ?? schema?._def;
  return def !== undefined && ('defaultValue' in def || hasZodDefault(def.innerType ?? def.in ?? def.schema));
}
