import { callerOf } from '@tramline/core';
import type { MetadataDecorator, MetadataKey } from '../message/route';
import { declare } from './declaration';

const values = new WeakMap<object, readonly [key: object, value: unknown]>();

/**
 * Makes a decorator that gives a shared step its settings for one route. The name is only for people to read.
 *
 * @example
 * const Roles = createMetadata<string[]>('roles');
 * // On a class or a method: @Roles(['admin'])
 * // In a step: ctx.route.meta(Roles)
 */
export function createMetadata<Value>(name: string): MetadataKey<Value> {
  const key = (value: Value): MetadataDecorator => {
    const decorator = declare(callerOf(key), ({ meta }) => meta.set(key, value));
    values.set(decorator, [key, value]);
    return decorator;
  };
  return Object.defineProperty(key, 'name', { value: name });
}

/** The key and value behind an item of the `meta` option, if it is one. */
export function metadataOf(decorator: unknown): readonly [key: object, value: unknown] | undefined {
  return typeof decorator === 'function' ? values.get(decorator) : undefined;
}
