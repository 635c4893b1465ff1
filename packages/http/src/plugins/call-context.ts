import type { InjectionToken } from '@tramline/core';
import type { Context } from '../contracts/context';

/** The request that began a call, except that it resolves providers in the call's scope, which may outlast its own. */
export function withResolve(request: Context, resolve: (token: InjectionToken) => unknown): Context {
  return new Proxy(request, {
    get(target, key) {
      if (key === 'resolve') return resolve;
      // The request has private fields, so its getters and methods need it, and not the proxy, as `this`.
      const member: unknown = Reflect.get(target, key);
      return typeof member === 'function' && key !== 'constructor' ? member.bind(target) : member;
    },
  });
}
