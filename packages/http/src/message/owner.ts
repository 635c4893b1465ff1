/** The key under which a request holds its owner. */
export const OWNER = Symbol('tramline.owner');

/** The chain that is running a request, as far as `req` and `res` need to know it. */
export interface RequestOwner {
  /** Set by `sendFile`, `render` and the like, which answer later than they return. */
  answering: boolean;
  /** Set once a whole body has been given to `res.end`. */
  answeredInFull: boolean;
  /** Set once a part of the body has been written, or the head flushed. Node has no public way to tell. */
  hasWritten: boolean;
  /** Logs, once, that something tried to answer again. */
  dropSecondAnswer(): void;
  /** Hands an error to the route's filters. */
  fail(error: unknown): void;
}
