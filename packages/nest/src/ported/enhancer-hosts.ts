// Nest makes a guard in the module of its controller. For a ported controller that module is no longer known, and a
// wrong guess may open the route, as with another module's JWT secret.
import type { Type } from '@nestjs/common';
import type { NestModule, Wrapper } from '../nest-internals';
import { core } from '../peers';
import { dependenciesOf, possibleHostsOf, providerSeenBy } from './dependencies';
import { isSameValue } from './same-providers';

/** The modules that the enhancer can have been in. The controller's own dependencies rule some out. */
export function hostsOf(enhancer: Type, controller: Type | undefined, modules: readonly NestModule[]): NestModule[] {
  const hosts = possibleHostsOf(enhancer, modules);
  const withController = controller ? possibleHostsOf(controller, hosts) : [];
  return withController.length > 0 ? withController : hosts;
}

/** A dependency of the class for which two modules have different values. */
export function differenceBetween(one: NestModule, other: NestModule, type: Type): { token: unknown } | undefined {
  const token = Object.values(dependenciesOf(type))
    .flat()
    // Each module has its own of these two.
    .filter((each) => each !== core.ModuleRef && each !== core.ApplicationConfig)
    .find((each) => !isSameValue(providerSeenBy(one, each), providerSeenBy(other, each)));
  return token === undefined ? undefined : { token };
}

/** The provider `{ provide: Subclass, useClass: Guard }`, by which a module says that the guard is its own. */
export function namedProviderOf(type: Type, modules: readonly NestModule[]): Wrapper | undefined {
  const [only, another] = modules.flatMap(({ providers }) => providers.get(type) ?? []);
  return !another && only?.metatype === Object.getPrototypeOf(type) ? only : undefined;
}
