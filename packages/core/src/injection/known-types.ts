import type { AbstractClass } from '../metadata/class';

/** What a parameter or a property asks the container for. */
export interface InjectedType {
  /** Left out if its type is no class that can be imported. `text` then has the type as written. */
  readonly class?: AbstractClass;
  readonly text?: string;
  /** It has a `?` or a default. */
  readonly optional?: boolean;
}

/** What the compiler knows of a class's dependencies. */
export interface ClassDependencies {
  /** The parameters of the constructor that `new` runs, which may be an ancestor's. */
  readonly inject?: readonly InjectedType[];
  /** Its injected properties, inherited ones too. */
  readonly properties?: Readonly<Record<string, InjectedType>>;
}

/** The types of an app's classes. They count before decorator metadata, which some compilers do not emit. */
export interface KnownTypes {
  classOf(type: AbstractClass): ClassDependencies | undefined;
}
