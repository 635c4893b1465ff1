// The format of tramline.gen.ts. Users commit that file, so every version that has been released must stay readable.
import type { AbstractClass, ClassDependencies, InjectedType } from '@tramline/core';
import type * as kinds from './structure';

/** A type as the file writes it. `ref` is a key of `named`. */
export type TypeNode =
  | kinds.Keyword
  | { readonly ref: string }
  | kinds.LiteralType
  | kinds.TemplateType
  | kinds.ListType<TypeNode>
  | kinds.MapType<TypeNode>
  | kinds.TupleType<TypeNode>
  | kinds.ObjectType<TypeNode>
  | kinds.UnionType<TypeNode>
  | kinds.ToJsonType<TypeNode>
  | kinds.EventsType<TypeNode>
  | kinds.ReplyType
  | kinds.UnsupportedType;

/** A type that has a name, or that contains itself. */
export interface NamedNode {
  /** It is never a `ref`. */
  readonly type: TypeNode;
  readonly description?: string;
}

/** One parameter of a decorated method. */
export interface ParameterTypes extends InjectedType {
  /** Left out if it is known to take no data from the client. It lacks the `undefined` that `optional` stands for. */
  readonly type?: TypeNode;
  readonly description?: string;
}

/** A decorated method. */
export interface MethodTypes {
  readonly parameters: readonly ParameterTypes[];
  /** After `await`. */
  readonly returns: TypeNode;
  readonly summary?: string;
  readonly description?: string;
  readonly deprecated?: boolean;
}

/** What the compiler knows of one class. */
export interface ClassTypes extends ClassDependencies {
  readonly class: AbstractClass;
  /** Its name in the source, which a minifier may take from the class itself. */
  readonly name: string;
  readonly description?: string;
  /** Its decorated methods, inherited ones too, with the type arguments that this class gives. */
  readonly methods?: Readonly<Record<string, MethodTypes>>;
  /** An instance as data, if the class is used as data. */
  readonly instance?: TypeNode;
  /** It has type parameters, whose arguments `instance` cannot know. */
  readonly generic?: boolean;
}

/** What an interceptor answers with. The keyword `next` stands for what `next()` gave. */
export interface InterceptorTypes {
  /** The function or the class. */
  readonly interceptor: object;
  readonly returns: TypeNode;
}

/** The app's TypeScript types, as `tramline types` writes them to tramline.gen.ts. */
export interface AppTypes {
  readonly version: 1;
  /**
   * What the file was written from, relative to the app's folder, so that a boot can tell whether it is stale. The file
   * lies beside `app`. `project` is left out for the usual TypeScript config.
   */
  readonly source?: { readonly app: string; readonly project?: string };
  readonly named: Readonly<Record<string, NamedNode>>;
  readonly classes: readonly ClassTypes[];
  readonly interceptors?: readonly InterceptorTypes[];
}
