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

export interface LiteralType {
  readonly kind: 'literal';
  readonly value: string | number | boolean;
}

/** A template literal type. */
export interface TemplateType {
  readonly kind: 'template';
  /** The source of a regular expression, for the flag `u`. */
  readonly pattern: string;
  /** The type as written. */
  readonly text: string;
}

export interface ListType<T> {
  readonly kind: 'list' | 'set';
  readonly element: T;
}

export interface MapType<T> {
  readonly kind: 'map';
  readonly key: T;
  readonly element: T;
}

export interface TupleType<T> {
  readonly kind: 'tuple';
  readonly elements: readonly T[];
  /** How many of `elements` must be there. */
  readonly required: number;
  readonly rest?: T;
  /** What follows `rest`, as in `[...string[], number]`. */
  readonly tail?: readonly T[];
}

export interface ObjectType<T> {
  readonly kind: 'object';
  readonly fields: readonly Field<T>[];
  /** Index signatures. A key is `string`, `number` or a template. */
  readonly indexes?: readonly { readonly key: T; readonly element: T }[];
  /** The class that it is an instance of. */
  readonly class?: AbstractClass;
}

/** An enum is a union of literals. */
export interface UnionType<T> {
  readonly kind: 'union';
  readonly members: readonly T[];
}

/** A type with `toJSON`. */
export interface ToJsonType<T> {
  readonly kind: 'toJson';
  /** What `toJSON` returns. */
  readonly json: T;
  /** The type's own fields, for one of the app's classes, which may be input too. */
  readonly own?: T;
  /** The class has its `toJSON` from a library, so that works only on a real instance. */
  readonly inherited?: boolean;
}

/** The result of `sse()`. */
export interface EventsType<T> {
  readonly kind: 'events';
  readonly data: T;
}

/** The result of another function that makes a `Reply`. */
export interface ReplyType {
  readonly kind: 'reply';
  /** Left out if it is not known. */
  readonly of?: 'redirect' | 'file' | 'view' | 'forward';
}

/** A type that cannot be checked or described. */
export interface UnsupportedType {
  readonly kind: 'unsupported';
  readonly reason: string;
  readonly fix: string;
  /** The file, relative to the project, and the name of the declaration. */
  readonly place: string;
}

/** A type that is made of other types, or of values. */
export type Structure<T> =
  | LiteralType
  | TemplateType
  | ListType<T>
  | MapType<T>
  | TupleType<T>
  | ObjectType<T>
  | UnionType<T>
  | ToJsonType<T>
  | EventsType<T>
  | ReplyType
  | UnsupportedType;
