import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { AbstractClass } from '@tramline/core';
import type { Context } from './context';

/** `Int`, `Uuid`, `Unchecked`, or what `oneOf` returns. */
interface NamedType {
  readonly kind: string;
  readonly values: readonly unknown[];
}

/** The type of a result: a class, `[type]`, a Standard Schema, or `() => type` where imports form a cycle. */
export type ResultType =
  AbstractClass | StandardSchemaV1 | NamedType | BigIntConstructor | readonly [ResultType] | (() => ResultType);

/** What `@Returns` takes after the type. */
export interface ReturnsOptions {
  /** The groups of `@Expose` and `@Transform` that apply, or a function that gives them for each request. */
  groups?: readonly string[] | ((ctx: Context) => readonly string[] | undefined);
}
