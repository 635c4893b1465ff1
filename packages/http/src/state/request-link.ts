import type { RequestState } from './request-state';

/** The key under which `req` holds its link. */
export const REQUEST_LINK = Symbol('tramline.requestLink');

/** What the methods of `req` and `res` need from the chain that is running their request. */
export interface RequestLink {
  readonly state: RequestState;
  readonly settings: { readonly nodeShortcuts: boolean };
  /** Logs, once, that something tried to respond again. */
  reportSecondResponse(): void;
  /** Hands an error to the route's filters. */
  fail(error: unknown): void;
}

/** Undefined for a request that no chain is running, such as one that socket.io has taken. */
export function linkOf(req: object): RequestLink | undefined {
  return (req as { [REQUEST_LINK]?: RequestLink })[REQUEST_LINK];
}
