/**
 * How far a request has come. docs/architecture.md draws the transitions.
 *
 * - `running`: steps run, and nothing has promised a response.
 * - `responding`: something has promised one, such as a file or a stream, and may not have written yet.
 * - `done`: the whole body has been given to `res.end`.
 * - `failed`, `sendingError` and `doneWithError`: the same three, after an error.
 */
type Phase = 'running' | 'responding' | 'done' | 'failed' | 'sendingError' | 'doneWithError';

/** Holds how far a request has come. A method that changes the phase ignores a call in the wrong one. */
export class RequestState {
  #phase: Phase = 'running';
  #step = '';
  #pendingWork = 0;
  #hasWritten = false;
  #areHeadersExposed = false;
  #result: unknown = undefined;
  #error: unknown = undefined;
  #toNextFilter: ((error: unknown) => void) | undefined = undefined;

  get hasFailed(): boolean {
    return this.#phase === 'failed' || this.#phase === 'sendingError' || this.#phase === 'doneWithError';
  }

  get isResponding(): boolean {
    return this.#phase === 'responding' || this.#phase === 'sendingError';
  }

  get isDone(): boolean {
    return this.#phase === 'done' || this.#phase === 'doneWithError';
  }

  /** What is running, such as `guard SignedIn`, for the log line of a missed deadline. */
  get step(): string {
    return this.#step;
  }

  /** Whether a promise of the app's code has yet to settle. */
  get hasPendingWork(): boolean {
    return this.#pendingWork > 0;
  }

  /** Whether a part of the body has been written, or the head flushed. Node has no public way to tell. */
  get hasWritten(): boolean {
    return this.#hasWritten;
  }

  /** Whether the app's code may read the response's headers, or has wrapped the methods that write them. */
  get areHeadersExposed(): boolean {
    return this.#areHeadersExposed;
  }

  /** What the handler and its interceptors returned. */
  get result(): unknown {
    return this.#result;
  }

  /** The first error. */
  get error(): unknown {
    return this.#error;
  }

  /** Set while a filter's own response is under way, since an error then belongs to the next filter outward. */
  get toNextFilter(): ((error: unknown) => void) | undefined {
    return this.#phase === 'sendingError' ? this.#toNextFilter : undefined;
  }

  /** Something will respond later than it returns, so nothing else may. */
  beginResponse(): void {
    if (this.#phase === 'running') this.#phase = 'responding';
    else if (this.#phase === 'failed') this.#phase = 'sendingError';
  }

  /** The promised response will not come, so something else may respond. */
  cancelResponse(): void {
    if (this.#phase === 'responding') this.#phase = 'running';
    else if (this.#phase === 'sendingError') this.#phase = 'failed';
  }

  completeResponse(): void {
    this.#phase = this.hasFailed ? 'doneWithError' : 'done';
  }

  /** Returns whether this was the first error. Only that one goes to the filters. */
  fail(error: unknown): boolean {
    if (this.hasFailed) return false;
    this.#phase = this.#phase === 'done' ? 'doneWithError' : 'failed';
    this.#error = error;
    return true;
  }

  enterStep(step: string): void {
    this.#step = step;
  }

  enterFilter(step: string, toNextFilter: (error: unknown) => void): void {
    this.#step = step;
    this.#toNextFilter = toNextFilter;
    this.#areHeadersExposed = true;
  }

  startWork(): void {
    this.#pendingWork++;
  }

  finishWork(): void {
    this.#pendingWork--;
  }

  noteWrite(): void {
    this.#hasWritten = true;
  }

  exposeHeaders(): void {
    this.#areHeadersExposed = true;
  }

  noteResult(result: unknown): void {
    this.#result = result;
  }
}
