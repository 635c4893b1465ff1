type Adapt = (consumer: string) => unknown;

const adapters = new WeakMap<object, Adapt>();

/** Has each class that injects `value` get what `adapt` makes for it, such as a logger that knows the class's name. */
export function perConsumer<Value extends object>(value: Value, adapt: (consumer: string) => Value): Value {
  adapters.set(value, adapt);
  return value;
}

/** What a consumer gets for a singleton: nearly always the instance itself. */
export function forConsumer(instance: unknown, consumer: string): unknown {
  return adapters.get(instance as object)?.(consumer) ?? instance;
}
