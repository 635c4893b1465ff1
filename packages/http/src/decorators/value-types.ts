import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Class } from '@tramline/core';
import type { Context } from '../contracts/context';

/** A type that JavaScript has no constructor for: `Int`, `Uuid`, `Unchecked`, or what `oneOf` returns. */
export class NamedType {
  constructor(
    readonly kind: 'int' | 'uuid' | 'unchecked' | 'one-of',
    readonly values: readonly unknown[] = [],
  ) {}
}

/**
 * A class that turns what was sent into a handler's argument. It is injectable, and may be async.
 *
 * @example
 * class Csv implements Pipe<string, string[]> {
 *   transform(value: string) {
 *     return value.split(',');
 *   }
 * }
 */
export interface Pipe<Input = unknown, Output = unknown> {
  /** Not called for an absent value. To refuse one, throw an `HttpError`. */
  transform(value: Input, ctx: Context): Output | PromiseLike<Output>;
}

/**
 * What a parameter decorator converts and checks its value by: `String`, `Number`, `Int`, `Boolean`, `Date`, `BigInt`,
 * `Uuid`, `oneOf(…)`, `[type]`, a DTO class, a Standard Schema, a pipe's class, or `Unchecked`.
 */
export type ValueType = NamedType | BigIntConstructor | Class | StandardSchemaV1 | readonly [ValueType];

/** A `ValueType` that tells the compiler the type of its values. The property does not exist at run time. */
type TypeFor<Value> = ValueType & { readonly '~value'?: Value };

/** The TypeScript type of what a `ValueType` converts to. */
export type ValueOf<Type> = Type extends unknown
  ? '~value' extends keyof Type
    ? NonNullable<Type['~value']>
    : Type extends StringConstructor | NumberConstructor | BooleanConstructor | BigIntConstructor
      ? ReturnType<Type>
      : Type extends StandardSchemaV1<unknown, infer Output>
        ? Output
        : Type extends Class<infer Instance>
          ? Instance extends Pipe<never, infer Output>
            ? Awaited<Output>
            : Instance
          : Type extends readonly [infer Element]
            ? ValueOf<Element>[]
            : unknown
  : never;

/**
 * A whole number that JavaScript can hold exactly.
 *
 * @example
 * one(@Param('id', Int) id: number) {}
 */
export const Int: TypeFor<number> = new NamedType('int');

/** A UUID of any version, as a string. */
export const Uuid: TypeFor<string> = new NamedType('uuid');

/** Whatever was sent, neither converted nor checked. */
export const Unchecked: ValueType = new NamedType('unchecked');

/**
 * One of the listed values, or a member of an enum.
 *
 * @example
 * list(@Query('order', oneOf(['asc', 'desc'])) order: 'asc' | 'desc' = 'asc') {}
 */
export function oneOf<const Value extends string | number | boolean>(
  values: readonly Value[] | Readonly<Record<string, Value>>,
): TypeFor<Value> {
  return new NamedType('one-of', Array.isArray(values) ? [...values] : enumMembers(values ?? {}));
}

/** The members of an enum. A numeric enum also maps each number back to its name, and those entries are left out. */
export function enumMembers(entity: object): unknown[] {
  const members = entity as Record<string, unknown>;
  const isReverse = (key: string, value: unknown): boolean =>
    typeof value === 'string' && typeof members[value] === 'number' && String(members[value]) === key;
  return Object.keys(members)
    .filter((key) => !isReverse(key, members[key]))
    .map((key) => members[key]);
}
