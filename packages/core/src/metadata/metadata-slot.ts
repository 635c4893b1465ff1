import 'reflect-metadata';
import type { AbstractClass } from './class';

/**
 * One kind of metadata, kept with a class and a method's name. It is never kept on the method's function, so a
 * decorator that wraps the method erases nothing.
 */
export class MetadataSlot<Value> {
  readonly #byClass = new WeakMap<object, Map<string | symbol | undefined, Value>>();
  readonly #create: () => Value;

  constructor(create: () => Value) {
    this.#create = create;
  }

  /** What this very class recorded, for itself or for one method. Ancestors are not searched. */
  read(target: AbstractClass, method?: string | symbol): Value | undefined {
    return this.#byClass.get(keyOf(target))?.get(method);
  }

  /** The record for a decorator to write to. */
  open(target: AbstractClass, method?: string | symbol): Value {
    let records = this.#byClass.get(keyOf(target));
    if (!records) this.#byClass.set(keyOf(target), (records = new Map()));
    let record = records.get(method);
    if (record === undefined) records.set(method, (record = this.#create()));
    return record;
  }

  /** The methods that this very class has a record for. */
  methods(target: AbstractClass): (string | symbol)[] {
    return [...(this.#byClass.get(keyOf(target))?.keys() ?? [])].filter((method) => method !== undefined);
  }
}

/** A class decorator may replace the class with a Proxy or a wrapper, which has the same prototype. */
function keyOf(target: AbstractClass): object {
  return target.prototype ?? target;
}

/** The parameter types that the compiler emitted for this very class's constructor or method, if it emitted any. */
export function declaredParameterTypes(target: AbstractClass, method?: string | symbol): unknown[] | undefined {
  return method === undefined
    ? Reflect.getOwnMetadata('design:paramtypes', target)
    : Reflect.getOwnMetadata('design:paramtypes', target.prototype as object, method);
}
