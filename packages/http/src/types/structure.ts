// The kinds of type that Tramline knows. `T` is how one type refers to another: by a node in tramline.gen.ts, or
// directly in a shape.
import type { AbstractClass } from '@tramline/core';

/** A type that has no parts. */
export type Keyword =
  | 'string'
  | 'number'
  | 'boolean'
  | 'bigint'
  | 'date'
  | 'null'
  /** Also `void`. */
  | 'undefined'
  /** Also `unknown`. */
  | 'any'
  | 'never'
  /** TypeScript's `object`: any object or list. */
  | 'nonPrimitive'
  /** TypeScript's `{}`: anything but null. */
  | 'nonNull'
  /** A Buffer or another view of bytes. */
  | 'bytes'
  /** Anything else that is sent in chunks. */
  | 'stream'
  /** In the result of an interceptor, what `next()` gave. */
  | 'next';

/** One property of an object. */
export interface Field<T> {
  readonly name: string;
  /** Without the `undefined` that `optional` stands for. */
  readonly type: T;
  /** It has a `?`, admits `undefined`, or has a default. */
  readonly optional?: boolean;
  /** It has an initial value, so an instance always holds it. */
  readonly hasDefault?: boolean;
  /** It is an accessor, and so no part of an instance's own data. */
  readonly accessor?: boolean;
  /**
   * The class whose decorators cover it, if the object is not that class itself, as in `Pick<User, 'email'>`,
   * `User & Extra` or `{ ...user }`.
   */
  readonly from?: AbstractClass;
  readonly description?: string;
  readonly deprecated?: boolean;
}

/** A type that is made of other types, or of values. */
export type Structure<T> =
  | { readonly kind: 'literal'; readonly value: string | number | boolean }
  /** A template literal type. `pattern` is the source of a regular expression, and `text` the type as written. */
  | { readonly kind: 'template'; readonly pattern: string; readonly text: string }
  | { readonly kind: 'list' | 'set'; readonly element: T }
  | { readonly kind: 'map'; readonly key: T; readonly element: T }
  /** The first `required` of `elements` must be there. `tail` follows `rest`, as in `[...string[], number]`. */
  | {
      readonly kind: 'tuple';
      readonly elements: readonly T[];
      readonly required: number;
      readonly rest?: T;
      readonly tail?: readonly T[];
    }
  | {
      readonly kind: 'object';
      readonly fields: readonly Field<T>[];
      /** Index signatures. A key is `string`, `number` or a template. */
      readonly indexes?: readonly { readonly key: T; readonly element: T }[];
      /** The class that it is an instance of. */
      readonly class?: AbstractClass;
    }
  /** An enum is a union of literals. */
  | { readonly kind: 'union'; readonly members: readonly T[] }
  /** A type with `toJSON`. `json` is what that returns, and `own` the type's own fields, where input can have them. */
  | { readonly kind: 'toJson'; readonly json: T; readonly own?: T }
  /** The result of `sse()`, with the type of its events' data. */
  | { readonly kind: 'events'; readonly data: T }
  /** The result of another function that makes a `Reply`. `of` is left out if that is not known. */
  | { readonly kind: 'reply'; readonly of?: 'redirect' | 'file' | 'view' | 'forward' }
  /** A type that cannot be checked or described. `place` is a file and line, relative to the project. */
  | { readonly kind: 'unsupported'; readonly reason: string; readonly fix: string; readonly place: string };
