import { callerOf } from '@tramline/core';
import type { MetadataDecorator, MetadataKey } from '../express/route';
import { declare, type LevelDeclaration } from './declaration';

type Write = (level: LevelDeclaration) => void;

/** For a marker that a plugin ships. */
interface MarkerOptions {
  /** The name of the plugin that acts on it. An app that uses the marker without that plugin gets a warning. */
  readonly plugin?: string;
  /** A function of yours that calls the marker. Boot problems then point at the code that calls that function. */
  readonly wrapper?: (...args: never[]) => unknown;
}

const markers = new WeakMap<object, MarkerOptions>();
const writers = new WeakMap<object, Write>();

/**
 * Makes a decorator that gives a shared step its settings for one route, or that marks classes and methods for
 * `Discovery`. The name is only for people to read.
 *
 * @example
 * const Roles = createMetadata<string[]>('roles');
 * // On a class or a method: @Roles(['admin'])
 * // In a step: ctx.route.meta(Roles)
 */
export function createMetadata<Value>(name: string, options: MarkerOptions = {}): MetadataKey<Value> {
  const marker = metadataKey<Value>(name, (value) => value);
  markers.set(marker, { ...options });
  return marker;
}

/** Whether `createMetadata` made the value. */
export function isMarker(value: unknown): boolean {
  return markers.has(value as object);
}

/** The name of the plugin that acts on a marker, if the marker names one. */
export function pluginOfMarker(marker: object): string | undefined {
  return markers.get(marker)?.plugin;
}

/** Like `createMetadata`, but the lists that are written at one level add up. */
export function createListMetadata<Item>(name: string): MetadataKey<readonly Item[]> {
  return metadataKey(name, (items, below = []) => [...items, ...below]);
}

/** How an item of the `meta` option writes itself, if it is one. Like decorators, they apply from the last up. */
export function metadataWriter(item: unknown): Write | undefined {
  return typeof item === 'function' ? writers.get(item) : undefined;
}

/** Lets a decorator that is made of others stand in the `meta` option, if each of them can. */
export function combineWriters(combined: object, parts: readonly unknown[]): void {
  const writes = parts.map(metadataWriter).toReversed();
  if (!writes.every((write) => write !== undefined)) return;
  writers.set(combined, (level) => writes.forEach((write) => write(level)));
}

function metadataKey<Value>(
  name: string,
  merge: (value: Value, below: Value | undefined) => Value,
): MetadataKey<Value> {
  const key = (value: Value): MetadataDecorator => {
    const write: Write = ({ meta }) => meta.set(key, merge(value, meta.get(key) as Value | undefined));
    const position = callerOf(markers.get(key)?.wrapper ?? key);
    const decorator = declare(position, (declaration) => {
      write(declaration);
      if (markers.has(key)) (declaration.markers ??= []).unshift({ value: { marker: key, value }, position });
    });
    writers.set(decorator, write);
    return decorator;
  };
  return Object.defineProperty(key, 'name', { value: name });
}
