import { types } from 'node:util';
import { Reply } from '../contracts/reply';
import { isStream } from './stream-source';

/**
 * Tells results that are sent as they are (redirects, files, views, forwards, event streams, bytes and streams) from
 * data, which an interceptor may reshape.
 *
 * @example
 * const envelope: Interceptor['intercept'] = async (ctx, next) => {
 *   const result = await next();
 *   return isReply(result) ? result : { data: result };
 * };
 */
export function isReply(result: unknown): boolean {
  if (typeof result !== 'object' || result === null) return false;
  return result instanceof Reply || isStream(result) || isBytes(result);
}

export function isBytes(result: object): result is ArrayBufferView | ArrayBufferLike {
  // Testing for `Symbol.toStringTag` first saves ordinary objects a call into C++.
  return ArrayBuffer.isView(result) || (Symbol.toStringTag in result && types.isAnyArrayBuffer(result));
}
