/**
 * Replaces the result of a handler that did not run, because the client had left or an error response had been sent.
 */
export class RequestOverError extends DOMException {
  readonly #brand = true;

  /** Anything can be thrown, and `instanceof` itself throws for a revoked Proxy. */
  static is(error: unknown): boolean {
    return typeof error === 'object' && error !== null && #brand in error;
  }

  constructor() {
    super('The request is over.', 'AbortError');
  }
}
