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

/**
 * `ctx.locals`: state that lasts for a request, and that views see. Add to it to give a value its type.
 *
 * @example
 * declare module 'tramline' {
 *   interface Locals {
 *     user?: User;
 *   }
 * }
 */
export interface Locals extends Express.Locals {
  [name: string]: unknown;
}
