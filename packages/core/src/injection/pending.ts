/** A value that is still being made. A bare promise would not do: a provider's value may itself be thenable. */
export class Pending<Value = unknown> {
  constructor(readonly ready: Promise<readonly [Value]>) {}

  /** Calls `next` with the value: at once, unless it is pending. */
  static map<Value, Result>(
    value: Value | Pending<Value>,
    next: (value: Value) => Result | Pending<Result>,
  ): Result | Pending<Result> {
    if (!(value instanceof Pending)) return next(value);
    return new Pending(value.ready.then(([settled]) => Pending.boxed(next(settled))));
  }

  static boxed<Value>(value: Value | Pending<Value>): Promise<readonly [Value]> | readonly [Value] {
    return value instanceof Pending ? value.ready : [value];
  }
}

/** Whether user code has returned something to wait for. `instanceof Promise` would miss other realms' promises. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function';
}
