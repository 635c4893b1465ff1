import type { Type } from '@nestjs/common';
import { Context, type Host } from '@tramline/http';
import type { Wrapper } from '../nest-internals';
import type { Bridge } from './bridge';
import type { NestContainer } from './nest-container';
import { isSingleton } from './same-providers';

type LookUp = Parameters<Host['start']>[1];

const KINDS = { canActivate: 'guard', intercept: 'interceptor', catch: 'filter', use: 'middleware' };

/** Offers Nest's providers to Tramline's container, and the classes for Nest that Tramline's decorators name as steps. */
export function sharedProviders(container: NestContainer, bridge: Bridge): LookUp {
  const enhancer = (token: unknown): Wrapper | undefined => {
    if (typeof token !== 'function' || !Reflect.hasMetadata('__injectable__', token)) return undefined;
    const kind = Object.entries(KINDS).find(([method]) => method in token.prototype)?.[1];
    return kind ? container.enhancer(token as Type, kind) : undefined;
  };

  return (token) => {
    const wrapper = container.provider(token) ?? enhancer(token);
    if (!wrapper) return undefined;
    const adapt = (instance: unknown): unknown => (isStepClass(token) ? asStep(instance as object, bridge) : instance);
    if (isSingleton(wrapper)) return { scope: 'singleton', get: () => adapt(wrapper.instance) };
    if (wrapper.isDependencyTreeStatic())
      return { scope: 'transient', get: () => container.newInstance(wrapper).then(adapt) };
    const get = async ({ req }: Context): Promise<unknown> => adapt(await container.instanceFor(wrapper, req));
    return { scope: 'request', inject: [Context], get };
  };
}

function isStepClass(token: unknown): boolean {
  if (typeof token !== 'function' || !Reflect.hasMetadata('__injectable__', token)) return false;
  return 'canActivate' in token.prototype || 'intercept' in token.prototype;
}

/** When Tramline calls the instance as a step, it gets Nest's arguments. Any other use of it is unchanged. */
function asStep(instance: object, bridge: Bridge): object {
  return new Proxy(instance, {
    get(target, key) {
      const member: unknown = Reflect.get(target, key);
      if (typeof member !== 'function' || key === 'constructor') return member;
      return (...args: unknown[]): unknown => {
        const [ctx, next] = args as [unknown, () => Promise<unknown>];
        if (key === 'canActivate' && ctx instanceof Context) return bridge.runGuards([target], ctx);
        if (key === 'intercept' && ctx instanceof Context) return bridge.runInterceptors([target], ctx, next);
        return Reflect.apply(member, target, args);
      };
    },
  });
}
