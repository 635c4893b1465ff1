/** A class that can be constructed. */
export type Class<Instance = object> = new (...args: never[]) => Instance;

/** Any class, abstract or not. */
export type AbstractClass<Instance = object> = abstract new (...args: never[]) => Instance;

/** The class and its ancestors, the most basic first. Going by prototypes sees through a decorator's Proxy or wrapper. */
export function lineage(target: AbstractClass): AbstractClass[] {
  const classes: AbstractClass[] = [];
  for (
    let level = target.prototype as object | undefined;
    level && Object.getPrototypeOf(level);
    level = Object.getPrototypeOf(level)
  ) {
    if (Object.hasOwn(level, 'constructor')) classes.unshift(level.constructor as AbstractClass);
  }
  return classes.length > 0 ? classes : [target];
}

/** Whether the value was written with `class`, and so cannot be called as a function. */
export function isClass(value: unknown): value is Class {
  return typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;
}

/** The class that a decorator's target belongs to: instance members are handed the prototype. */
export function classOf(target: object): Class {
  return (typeof target === 'function' ? target : target.constructor) as Class;
}
