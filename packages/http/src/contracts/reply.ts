import type { Context } from './context';

/** The key of the method that writes a reply, which only the framework calls. */
export const SEND = Symbol('tramline.send');

/** The key of the method that frees what a reply holds, if it will not be sent. */
export const DISCARD = Symbol('tramline.discard');

/** The key of the method that gives an event stream a function, which may be async, for the data of each event. */
export const MAP_DATA = Symbol('tramline.mapData');

/** A result that is more than data, such as `redirect()` or `file()`. It touches the response only when it is sent. */
export abstract class Reply {
  /** Writes the answer. A throw or a rejection goes to the filters, or cuts the connection once headers are out. */
  abstract [SEND](ctx: Context): void | Promise<void>;
  [DISCARD]?(ctx: Context): void;
  [MAP_DATA]?(map: (data: unknown) => unknown): void;
}
