/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-empty-object-type */

// The types of middleware add their members to these. Declaring them here lets that work without @types/express.
declare global {
  namespace Express {
    interface Request {}
    interface Response {}
    interface Locals {}
  }
}

/** What the installed types of middleware add to a request, such as `session` and `user`. */
export type RequestAdditions = Express.Request;

/** What the installed types of middleware add to a response. */
export type ResponseAdditions = Express.Response;

/** Values that views see. To type one, add it to the global `Express.Locals` interface. */
export type Locals = Record<string, unknown> & Express.Locals;
