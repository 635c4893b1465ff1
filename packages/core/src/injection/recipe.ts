import { lineage, type Class } from '../metadata/class';
import type { Place } from '../problems/problem-report';
import { injectables } from './decorators';
import { constructorDependencies, propertyDependencies, type Dependency } from './dependencies';
import type { KnownTypes } from './known-types';
import type { Scope } from './provider';
import type { InjectionToken } from './token';

/** A provider in one uniform shape, whichever way it was written. */
export interface Recipe {
  readonly kind: 'class' | 'factory' | 'value' | 'alias' | 'list';
  readonly name: string;
  /** The object that the user wrote. It keeps a singleton's identity from one compilation to the next. */
  readonly source: object;
  readonly type?: Class;
  /** The token that it is provided for. */
  readonly provides?: InjectionToken;
  /** For a class: the names of the properties that are injected. */
  readonly properties?: readonly string[];
  /** For a list: the providers with `multi`, in order. */
  readonly members?: readonly Recipe[];
  /** Whether another framework's container owns the instance, and so starts and stops it. */
  readonly isBorrowed?: boolean;
  readonly scope: Scope | undefined;
  readonly dependencies: readonly Dependency[];
  readonly place: Place;
  create(args: unknown[]): unknown;
}

export function classRecipe(type: Class, listedAt: Place, types: KnownTypes | undefined): Recipe {
  const parameters = constructorDependencies(type, types);
  const properties = propertyDependencies(type, types);
  const construct = (args: unknown[]): object => new type(...(args as never[]));
  const constructAndSet = (args: unknown[]): object => {
    const instance = construct(args.slice(0, parameters.length)) as Record<string | symbol, unknown>;
    let index = parameters.length;
    for (const key of properties.keys()) {
      const value = args[index++];
      if (value !== undefined) instance[key] = value;
    }
    return instance;
  };
  return {
    kind: 'class',
    name: type.name,
    source: type,
    type,
    provides: type,
    properties: [...properties.keys()].map(String),
    scope: declaredScope(type),
    dependencies: properties.size > 0 ? [...parameters, ...properties.values()] : parameters,
    place: { where: type.name, position: injectables.read(type)?.position ?? listedAt.position },
    create: properties.size > 0 ? constructAndSet : construct,
  };
}

/** The scope that a class or its nearest ancestor has declared. */
export function declaredScope(token: InjectionToken): Scope | undefined {
  if (typeof token !== 'function') return undefined;
  return lineage(token as Class)
    .map((each) => injectables.read(each)?.scope)
    .findLast(Boolean);
}

/** The recipe of a token that several providers add to. Its dependencies are its members. */
export function listRecipe(token: InjectionToken, members: readonly Recipe[]): Recipe {
  return {
    kind: 'list',
    name: token.name,
    source: token,
    members,
    scope: undefined,
    dependencies: members.map(({ place }) => ({ token, origin: 'explicit', optional: false, place })),
    place: members[0]!.place,
    create: (values) => [...values],
  };
}
