import { isDeepStrictEqual } from 'node:util';
import type { Type } from '@nestjs/common';
import type { Wrapper } from '../nest-internals';
import { dependenciesOf } from './dependencies';

export function isSingleton(wrapper: Wrapper): boolean {
  return wrapper.isDependencyTreeStatic() && !wrapper.isTransient;
}

/** Whether it makes no difference which of two modules' providers a class gets. One may be absent. */
export function isSameValue(one: Wrapper | undefined, other: Wrapper | undefined): boolean {
  if (one === other) return true;
  if (((one ?? other)!.token as Type).name === 'AuthModuleOptions')
    return isSamePassport(one?.instance, other?.instance);
  if (!one || !other) return false;
  if (!isSingleton(one) || !isSingleton(other)) {
    // Each module has its own instance for a request, and gives it its own dependencies.
    const injectsNothing = (): boolean => Object.values(dependenciesOf(one.metatype as Type)).flat().length === 0;
    const isClass = one.metatype === other.metatype && one.metatype === one.token;
    return one.isTransient && other.isTransient && isClass && injectsNothing();
  }
  const isData = Object.getPrototypeOf(one.instance ?? {}) === Object.prototype;
  return one.instance === other.instance || (isData && isDeepStrictEqual(one.instance, other.instance));
}

/**
 * Most apps register Passport in one module only. Its guards make no use of `session`, and one that needs a default
 * strategy cannot have been in a module without one.
 */
function isSamePassport(...both: unknown[]): boolean {
  const [one, other] = both.map((each) => {
    const { session: _session, defaultStrategy, ...rest } = Object(each) as Record<string, unknown>;
    return { defaultStrategy, rest };
  });
  const hasTwoStrategies = one!.defaultStrategy !== undefined && other!.defaultStrategy !== undefined;
  return hasTwoStrategies ? isDeepStrictEqual(one, other) : isDeepStrictEqual(one!.rest, other!.rest);
}
