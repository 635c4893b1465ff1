import { types } from 'node:util';

/** Also true for an error of another realm, as those of Node's own modules are under Jest. */
export function isError(value: unknown): value is Error {
  return types.isNativeError(value) || value instanceof Error;
}
