import type { StandardSchemaV1 } from '@standard-schema/spec';

export type ConfigClass<Value = object> = new () => Value;
export type ConfigSchema<Value = unknown> = StandardSchemaV1<unknown, Value>;
export type Variables = Readonly<Record<string, string | undefined>>;

/** One call of `config()`. */
export interface ConfigSource {
  /** That of its class or token. */
  readonly name: string;
  readonly type: ConfigClass | ConfigSchema;
  readonly files: readonly string[] | undefined;
  readonly env: Variables | undefined;
}

/** A boot problem or a warning. It never holds the value of a variable. */
export interface ConfigProblem {
  readonly code: string;
  readonly where: string;
  readonly message: string;
  readonly fix: string;
}
