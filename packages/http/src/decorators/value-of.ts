import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Class } from '@tramline/core';
import type { Pipe } from './value-types';

/** The TypeScript type of what a `ValueType` converts to. */
export type ValueOf<Type> = Type extends { readonly [VALUE]: infer Value }
  ? Value
  : Type extends StringConstructor | NumberConstructor | BooleanConstructor | BigIntConstructor
    ? ReturnType<Type>
    : Type extends StandardSchemaV1<unknown, infer Output>
      ? Output
      : Type extends Class<Pipe<never, infer Output>>
        ? Awaited<Output>
        : Type extends Class<infer Instance>
          ? Instance
          : Type extends readonly [infer Element]
            ? ValueOf<Element>[]
            : never;

/** Carries the type of a named type's values, and does not exist at run time. */
export declare const VALUE: unique symbol;
