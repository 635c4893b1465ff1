/** Stands for the result of a handler that did not run, because the client had left or an error had been answered. */
export class RequestOverError extends DOMException {
  constructor() {
    super('The request is over.', 'AbortError');
  }
}
