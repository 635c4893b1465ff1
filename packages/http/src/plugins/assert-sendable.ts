import { ServerResponse } from 'node:http';
import { isReply } from '../serialize/is-reply';
import { toJson } from '../serialize/to-json';

/**
 * Throws the error that sending this result as JSON would give. An interceptor calls it before it does what cannot be
 * undone, such as a commit. A reply, such as a stream or a view, is not looked into.
 *
 * @example
 * const checked: Interceptor['intercept'] = async (ctx, next) => {
 *   const result = await next();
 *   assertSendable(result);
 *   return result;
 * };
 */
export function assertSendable(result: unknown): void {
  if (result === undefined || typeof result === 'string' || result instanceof ServerResponse) return;
  if (!isReply(result)) toJson(result);
}
