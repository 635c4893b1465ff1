import type { RequestMethod, Type } from '@nestjs/common';
import type { Route } from '@tramline/http';
import type { HostedApp } from './ported-routes';

/** A class and its ancestors, the oldest first. */
function lineageOf(type: Type | undefined): Type[] {
  return type?.prototype ? [...lineageOf(Object.getPrototypeOf(type) as Type), type] : [];
}

/** A route's method, after those that it overrides. In Tramline an override keeps their steps and metadata. */
function methodsOf({ controller, handler }: Route): object[] {
  const found = lineageOf(controller).map(
    ({ prototype }) => Object.getOwnPropertyDescriptor(prototype, handler)?.value,
  );
  return found.filter((each) => typeof each === 'function');
}

/** What one of Nest's decorators, such as `@UseGuards`, lists on a route's class and then on its method. */
export function listedOn(route: Route, key: string): unknown[] {
  const lists = [...lineageOf(route.controller), ...methodsOf(route)].map((each) => Reflect.getOwnMetadata(key, each));
  return [...new Set(lists.flatMap((list: unknown[] | undefined) => list ?? []))];
}

/** The nearest value of one of Nest's decorators. */
export function valueOn(route: Route, key: string): unknown {
  const holders = [...lineageOf(route.controller), ...methodsOf(route)];
  return holders.map((each) => Reflect.getOwnMetadata(key, each) as unknown).findLast((value) => value !== undefined);
}

/** What `getClass()` and `getHandler()` of an `ExecutionContext` come from. */
export interface Subject {
  readonly instance: object;
  readonly handler: object;
}

/**
 * These are the route's own class and method, unless `Reflector` would miss something on them: the metadata of an
 * overridden method, or a value of `createMetadata`. Such a value is found by its decorator and by its name. They also
 * get the path and verb as Nest's decorators record them, since guards look up permissions by those.
 */
export function subjectOf({ route, meta, written }: HostedApp['routes'][number], verb: RequestMethod): Subject {
  const subject = holdersOf(route, meta);
  defineIfAbsent('path', written.controller || '/', subject.instance.constructor);
  defineIfAbsent('path', written.method || '/', subject.handler);
  defineIfAbsent('method', verb, subject.handler);
  return subject;
}

function holdersOf(route: Route, meta: ReadonlyMap<unknown, unknown>): Subject {
  const methods = methodsOf(route);
  if (route.controller && methods.length === 1 && meta.size === 0) {
    return { instance: Object.create(route.controller.prototype), handler: methods[0]! };
  }
  const type = named(class extends ((route.controller ?? Object) as Type) {}, route.controller?.name ?? 'Route');
  // Rate limiters tell routes apart by these two names.
  const handler = named(() => {}, route.controller ? route.handler : `${route.method} ${route.path}`);
  for (const method of methods) {
    for (const key of Reflect.getOwnMetadataKeys(method))
      Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, method), handler);
  }
  for (const [decorator, value] of meta) {
    for (const key of [decorator, (decorator as { name: string }).name]) {
      for (const target of [type, handler])
        if (!Reflect.hasMetadata(key, target)) Reflect.defineMetadata(key, value, target);
    }
  }
  return { instance: Object.create(type.prototype), handler };
}

function defineIfAbsent(key: string, value: unknown, target: object): void {
  if (!Reflect.hasOwnMetadata(key, target)) Reflect.defineMetadata(key, value, target);
}

function named<Target extends object>(target: Target, name: string): Target {
  return Object.defineProperty(target, 'name', { value: name });
}
