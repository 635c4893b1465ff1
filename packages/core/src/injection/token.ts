import type { AbstractClass } from '../metadata/class';

/** Names a dependency that is not a class. Make one with `token()`. */
export class Token<Value> {
  /** Carries the type, and does not exist at run time. */
  declare protected readonly value: Value;

  constructor(readonly name: string) {}
}

/** Whatever can be injected: a class, an abstract class or a `token()`. */
export type InjectionToken<Value = unknown> = Token<Value> | AbstractClass<Value>;

/**
 * Makes a token for a dependency that has no class: a setting, a connection, an interface.
 *
 * @example
 * const DatabaseUrl = token<string>('DatabaseUrl');
 * createApp({ providers: [{ provide: DatabaseUrl, useValue: 'postgres://localhost/shop' }] });
 */
export function token<Value>(name: string): Token<Value> {
  return new Token<Value>(name);
}

export function isToken(value: unknown): value is InjectionToken {
  return value instanceof Token || (typeof value === 'function' && value.prototype !== undefined);
}
